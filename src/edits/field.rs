//! The fields of the model, each as one aspect of one kind of object.

macro_rules! numbered {
    ($(#[$doc:meta])* $name:ident { $($each:ident $words:literal,)* }) => {
        $(#[$doc])*
        ///
        /// Seals hold these by their places in the list, so add new ones at its end.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum $name { $($each,)* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$each,)*];

            fn words(self) -> &'static str {
                match self { $(Self::$each => $words,)* }
            }
        }
    };
}

numbered! {
    /// What is made only for LEP readers is a kind of its own, since it goes stale when its source is edited.
    Object {
        File "the file",
        Level "a level",
        Figure "a figure",
        FigureItem "a figure's shape",
        Padstack "a padstack",
        Land "a land",
        Hole "a hole",
        Package "a package",
        PackageItem "a package's shape",
        PackagePin "a package's pin",
        Step "a board or panel",
        Item "a shape",
        Site "a pad or via",
        Component "a part",
        Pin "a part's pin",
        Net "a net",
        Repeat "a copy on a panel",
        DerivedItem "a shape that was derived for LEP readers",
        DerivedPin "a pin of a package that was derived for LEP readers",
    }
}

numbered! {
    /// What can be changed about an object.
    Aspect {
        Existence "existence",
        Name "name",
        Place "place",
        Shape "geometry",
        Level "level",
        Net "net",
        Role "role",
        Blanked "blank status",
        Properties "properties",
        Unit "unit",
        Date "date",
        Layer "physical layer",
        Function "function",
        Side "side",
        Diameter "diameter",
        Plating "plating",
        Span "layers",
        StandardName "standard name",
        Kind "type",
        Height "height",
        Pickup "insertion origin",
        Number "number",
        PinOne "pin1 tag",
        Land "land",
        Definition "definition",
        Via "via tag",
        TestPoint "test point tag",
        PartNumber "part numbers",
        Standoff "standoff",
        Populated "placement flag",
        Embedded "embedded tag",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Field(pub Object, pub Aspect);

impl Field {
    /// The field's place in a table of all that there could be.
    pub fn index(self) -> usize {
        self.0 as usize * Aspect::ALL.len() + self.1 as usize
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Object::ALL.iter().flat_map(|&object| Aspect::ALL.iter().map(move |&aspect| Self(object, aspect)))
    }

    /// Whether the XML must agree in this field even if the edit was to another. A board is built from
    /// these, whereas the rest may follow from an edit, as a plane's copper does from its antipads.
    pub fn is_vital(self) -> bool {
        use Aspect::*;
        matches!(
            self,
            Self(Object::Hole, _)
                | Self(Object::Item | Object::Land, Existence | Level)
                | Self(Object::Item | Object::Site | Object::Pin, Net)
                | Self(Object::Component, Existence | Place | Side)
        )
    }

    /// What a warning says if the field was not touched, and yet the XML differs in it.
    pub fn side_effect(self) -> String {
        match self {
            Self(object, Aspect::Existence) => format!("{} as it is, after an edit elsewhere", object.words()),
            Self(object, aspect) => format!("the {} of {}, after an edit elsewhere", aspect.words(), object.words()),
        }
    }

    /// What a warning says of an edit that gave an object this field's value.
    pub fn change(self) -> String {
        match self {
            Self(object, Aspect::Existence) => format!("{}, which was added or changed", object.words()),
            Self(object, aspect) => format!("a change to the {} of {}", aspect.words(), object.words()),
        }
    }

    pub fn removal(self) -> String {
        format!("the removal of {}", self.0.words())
    }
}
