//! The words of the `ipc2581:` properties. Released files depend on every one of them.

pub const PREFIX: &str = "ipc2581:";
/// The version of this scheme.
pub const FORMAT: i32 = 2;

macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($(#[$each:meta])* $word:ident $spelling:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$each])* $word,)* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$word,)*];

            pub fn spelling(self) -> &'static str {
                match self { $(Self::$word => $spelling,)* }
            }
        }
    };
}

words! {
    /// Properties that are not the note of an element.
    Record {
        /// The version, on the top instance.
        Format "ipc2581:format",
        /// Where an item sat: its polarity run, how many enclosing elements it shared with the item
        /// before it, and the notes of those elements and of itself, outermost first.
        Chain "ipc2581:#chain",
        /// On a padstack instance: pairs of a land's or hole's index and its chain.
        Site "ipc2581:#site",
        /// The number by which notes refer to this object.
        Key "ipc2581:#key",
        /// Made for LEP readers out of something else in the file, so skipped on the way back.
        Derived "ipc2581:#derived",
        /// On a figure whose shapes stood in the element that places it.
        Inline "ipc2581:#inline",
        /// On a pin or padstack instance that the source put on no net.
        Unconnected "ipc2581:#unconnected",
        /// A path that no LEP object holds: x and y for each vertex, after `clockwise` and the centre for an arc.
        Path "ipc2581:#path",
        /// On a padstack: the first and last layer that the source gave each hole, by which an edit is noticed.
        Spans "ipc2581:#spans",
        /// On a figure, package or step: a digest of what is derived in it, by which an edit is noticed.
        Digest "ipc2581:#digest",
        /// On each item that was written blanked, and on the top instance of a file that marks them so.
        Blanked "ipc2581:#blanked",
        /// On a pin that no LogicalNet listed, and that has lands to show its net.
        OnPad "ipc2581:#onpad",
        /// On the top instance, if no CadHeader states the unit: the one that was assumed.
        Unit "ipc2581:#unit",
        /// On a padstack: the indices of the holes that the source only implies, which are skipped on the way back.
        Implied "ipc2581:#implied",
    }
}

words! {
    /// Pairs in a note that are not attributes. No XML name starts with `#`.
    Mark {
        /// The element's text.
        Text "#text",
        /// Numbers an element whose steps or dictionary entries ride on objects of their own.
        Anchor "#anchor",
        /// The anchor, or for a package the step's key, that the element belongs under.
        In "#in",
        /// Where among its children those go that ride elsewhere, if not last.
        Gap "#gap",
        /// The level number of the layer that the element is on, where its object cannot tell.
        Layer "#layer",
        /// The element places the figure that its item instances.
        Instance "#instance",
        /// A digest of what was made from the element, by which an edit is noticed.
        Digest "#digest",
        /// The element gave no geometry and is whole in its note.
        Literal "#literal",
        /// The path was closed for LEP.
        Open "#open",
        /// The source states the vertex of this index once more.
        Repeated "#repeated",
        /// The width is not the element's own but its Set's.
        Inherited "#inherited",
        /// An Oval that is higher than wide.
        Upright "#upright",
        /// The name that the object was given because its own was missing or taken.
        Written "#written",
        /// How the exporter meant a component's Xform.
        Convention "#convention",
        /// The component's layer is on the bottom.
        Bottom "#bottom",
        /// Tells equal StepRepeats, or the LogicalNets of one net, apart. For a Layer, its physical layer number.
        Ordinal "#ordinal",
        /// The source had an MD5 trailer.
        Checksum "#checksum",
        /// The component places the real package, of which the source drew the mirror image.
        Flipped "#flipped",
        /// The component's placement includes the offset of its Xform.
        Offset "#offset",
        /// Where a Pin that has no Location draws its shape.
        DrawnX "#drawnx",
        DrawnY "#drawny",
    }
}
