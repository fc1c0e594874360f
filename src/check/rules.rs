//! Every rule: its stable id, its severity, the clause that it comes from, and what breaking it means.

use super::report::Severity;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Weight {
    Error,
    Warning,
    /// An error that a faithful converter has to pass on, and so a warning in a file that lepconv wrote.
    Inheritable,
    /// The same for a warning.
    InheritableWarning,
}

macro_rules! rules {
    ($($rule:ident $id:literal $weight:ident $clause:literal $meaning:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Rule { $($rule,)* }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$rule,)*];
        }

        /// In the order of [`Rule`].
        pub(super) const TABLE: &[Row] = &[$(Row { id: $id, weight: Weight::$weight, clause: $clause, meaning: $meaning },)*];
    };
}

pub(super) struct Row {
    pub id: &'static str,
    pub weight: Weight,
    pub clause: &'static str,
    pub meaning: &'static str,
}

rules! {
    CopperShort "copper-short" Inheritable "LEP 2.3.8.7" "copper joins two nets",
    CopperNoRing "copper-no-ring" Inheritable "LEP 2.3.5.1" "a plated hole or slot leaves no ring of its land",
    CopperNoLand "copper-no-land" Inheritable "LEP 2.3.5.1" "an unplated hole or slot removes the whole land of a net",
    CopperOpen "copper-open" Inheritable "LEP 2.3.8.8" "copper does not join all the pins of a net",
    CopperStrayPin "copper-stray-pin" InheritableWarning "LEP 3.3.2.15" "copper joins a net to a pin that is on no net",
    CopperBareHole "copper-bare-hole" InheritableWarning "LEP 2.3.5.1" "a plated hole has no ring, but joins no layers of a net",
    CopperMissing "copper-missing" InheritableWarning "LEP 2.3.8.1" "the file does not hold all the board's copper",
    BoardNoOutline "board-no-outline" InheritableWarning "LEP 2.3.8.1" "the board has no outline",
    BoardFarArtwork "board-far-artwork" InheritableWarning "LEP 3.3.2.11" "artwork lies far outside the board",
    BoardOverlap "board-overlap" InheritableWarning "LEP 2.3.8.2" "a board on a panel lies under another, or under the panel's copper",
    BoardTextFont "board-text-font" InheritableWarning "IEC 5.9" "text has no font in the file, so its shape is a guess",

    XmlChecksum "xml-checksum" Error "IEC 4.1.2" "the MD5 trailer does not match the file",
    XmlSyntax "xml-syntax" Error "IEC 4.1" "the file is not well-formed XML or misspells a word, but could be read",
    XmlEncoding "xml-encoding" Warning "IEC 4.1.5" "the text is not in the encoding that it declares",
    XmlMissing "xml-missing" Error "IEC 4.1" "an element or attribute that the revision requires is missing",
    XmlUnexpected "xml-unexpected" Error "IEC 4.1" "an element or attribute is not allowed there in this revision",
    XmlOrder "xml-order" Error "IEC 4.1" "elements are not in the order that the revision requires",
    XmlValue "xml-value" Error "IEC 4.2.3" "a value is not allowed in this revision",
    XmlName "xml-name" Error "IEC 4.2.3" "a name has characters that this revision does not allow",
    XmlReference "xml-reference" Error "IEC 4.2.1" "a shape, line style, layer or step is used but not defined",
    XmlOutsideReference "xml-outside-reference" Warning "IEC 4.2.1" "a reference names something that the file leaves out",
    XmlDuplicate "xml-duplicate" Error "IEC 4.2.1" "a name that must be unique is used twice",
    XmlOpenContour "xml-open-contour" Error "IEC 5.7.3" "a polygon or cutout does not end where it begins",
    XmlPinOffPad "xml-pin-off-pad" Warning "IEC 9.3.8" "a pin, as its part is placed, is not on its pad",
    XmlUnknownPin "xml-unknown-pin" Warning "IEC 9.3.7.5" "a net or pad names a pin that the part's package lacks",
    XmlNetConflict "xml-net-conflict" Error "IEC 9.3.11" "one pin or pad is given more than one net",

    IgesRecord "iges-record" Error "IGES 2.2" "a line is not 80 columns with a section letter",
    IgesCharacter "iges-character" Error "IGES 2.2.2.3" "a character is not printable ASCII",
    IgesSection "iges-section" Error "IGES 2.2.4" "a section is missing, out of order or broken by a blank line",
    IgesSequence "iges-sequence" Error "IGES 2.2" "a line has the wrong sequence number",
    IgesTerminate "iges-terminate" Error "IGES 2.2.4.6" "the Terminate section does not match the file",
    IgesDelimiter "iges-delimiter" Error "IGES 2.2.3.1" "a delimiter is a character that may not be one",
    IgesField "iges-field" Error "IGES 2.2.2, 2.2.3" "a number or string is malformed or wrongly broken across lines",
    IgesGlobal "iges-global" Error "IGES 2.2.4.3" "a Global parameter is missing or has an illegal value",
    IgesDirectory "iges-directory" Error "IGES 2.2.4.4" "a directory field has an illegal value",
    IgesParameterLines "iges-parameter-lines" Error "IGES 2.2.4.5.1" "a directory entry and its parameter lines disagree",
    IgesEntityType "iges-entity-type" Error "IGES 4" "IGES has no entity of this type and form",
    IgesParameter "iges-parameter" Error "IGES 4" "a parameter has the wrong type or value, or a count is wrong",
    IgesPointer "iges-pointer" Error "IGES 2.2.2.4" "a pointer leads nowhere, or to the wrong type of entity",
    IgesStatus "iges-status" Error "IGES 2.2.4.4.9" "a status number does not fit the entity's place in the file",
    IgesMatrix "iges-matrix" Error "IGES 4.21" "a matrix is not orthonormal, has the wrong form or is part of a cycle",
    IgesDepth "iges-depth" Error "IGES 4.73, 4.78" "a definition's depth is not above that of the definitions in it",
    IgesArc "iges-arc" Inheritable "IGES 4.3" "the ends of an arc are not on one circle",
    IgesComposite "iges-composite" Error "IGES 4.4" "the parts of a composite curve do not run end to start",
    IgesClosed "iges-closed" Error "IGES 4.11, 4.68" "a curve that must be closed is not",
    IgesBackPointer "iges-back-pointer" Error "IGES 4.81, 4.92" "a member of a flow or group does not point back to it",
    IgesConnectPoints "iges-connect-points" Error "IGES 4.26, 4.78" "connect points do not match their definition or owner",
    IgesExternal "iges-external" Warning "IGES 4.138" "a referenced file or definition could not be loaded",

    LepNotClaimed "lep-not-claimed" Warning "LEP 3" "the file does not claim to follow the LEP protocol",
    LepGlobal "lep-global" Error "LEP 3, 2.3.8.2" "a Global parameter is not as the protocol requires",
    LepEntity "lep-entity" Error "LEP 2.3.4" "the protocol does not allow this type or form of entity",
    LepPlane "lep-plane" Error "LEP 2.3.8.1" "geometry is not in the plane Z = 0",
    LepMatrix "lep-matrix" Error "LEP 2.3.4.1, 2.3.5, 2.3.6, 2.3.8.2" "a matrix, translation or scale where none is allowed",
    LepFill "lep-fill" Error "LEP 2.3.4.2" "a filled area has a pattern or boundary that is not allowed",
    LepCurve "lep-curve" Error "LEP 3.4.3.3, 3.4.3.4, 3.4.3.8" "a curve has too few parts, or is closed without the form or property that says so",
    LepTiny "lep-tiny" Error "LEP 3.4.3.1, 3.4.3.7" "a line or radius is shorter than the file's resolution",
    LepSelfTouching "lep-self-touching" Inheritable "LEP 3.4.3.3, 3.4.3.9" "a curve crosses or touches itself",
    LepText "lep-text" Error "LEP 2.3.4, 3.4.4.10" "a note is empty or has a font that is not allowed",
    LepLevels "lep-levels" Error "LEP 2.3.4.4, 3.4.2.5" "the levels are not mapped to layers and functions",
    LepBlanked "lep-blanked" Warning "LEP 2.3.4" "something on a layer is blanked, which hides it but does not remove it",
    LepProperty "lep-property" Error "LEP 3.3.2.30, 3.4.1.2, 3.4.4" "a property has the wrong values or is on the wrong entity",
    LepName "lep-name" Error "LEP 3.3.2.15, 3.4.4" "a name or identifier that must be unique is used twice",
    LepInstance "lep-instance" Error "LEP 2.3.8.2, 3.3.2.13" "the board or panel is not instanced as required",
    LepSubordinate "lep-subordinate" Error "LEP 2.3.8.6" "a part, net, via or padstack is not on any board",
    LepDefinition "lep-definition" Error "LEP 3.3.2.12" "a board lacks its date or its number",
    LepLibrary "lep-library" Error "LEP 3.3.1.1" "a part library has no index",
    LepOutline "lep-outline" Inheritable "LEP 2.3.8.1, 3.3.2.11" "a board has no outline",
    LepPadstack "lep-padstack" Error "LEP 2.3.5.1, 3.3.2.18, 3.3.2.19" "a padstack lacks a required property",
    LepPadstackLevels "lep-padstack-levels" Error "LEP 3.3.2.19" "a padstack instance does not give the levels that it affects",
    LepLandShape "lep-land-shape" Error "LEP 2.3.5.1, 3.3.2.10" "a land is neither a flash nor a filled closed curve",
    LepLand "lep-land" Inheritable "LEP 2.3.5.1" "a padstack has no land",
    LepHole "lep-hole" Error "LEP 2.3.5.1, 3.3.2.6" "a hole is not a tagged point with a Drilled Hole property that gives its levels",
    LepHoleTwice "lep-hole-twice" Inheritable "LEP 3.3.2.6" "two holes at one place pierce the same layers",
    LepPackage "lep-package" Error "LEP 2.3.6.1, 3.3.2.16" "a package is not physical, or lacks a required property",
    LepPackageData "lep-package-data" Inheritable "LEP 2.3.6.1, 3.3.2.16" "a package lacks its outline, its pin 1, or its pins' numbers or padstacks",
    LepHeight "lep-height" InheritableWarning "LEP 2.3.4, 3.3.2.30" "a package gives no value for its height",
    LepComponent "lep-component" Error "LEP 2.3.6.2, 2.3.7, 3.4.4.4" "a part lacks its designator, part number, side or rotation",
    LepGenericPart "lep-generic-part" Error "LEP 2.3.7, 3.3.2.4" "a part without pins is a network subfigure, or holds a keep-out",
    LepPin "lep-pin" Error "LEP 2.3.6.2, 2.3.6.3, 2.3.8.4" "a pin is absent, untagged, unlike its package's or not on a padstack",
    LepApplication "lep-application" Warning "LEP 2.3.9.1, 2.3.9.3" "a part lacks the tags for placement, in a file that claims to serve it",
    LepVia "lep-via" Error "LEP 2.3.6.4, 3.3.2.27" "a via has an owner, or does not point to a padstack instance",
    LepViaNet "lep-via-net" Inheritable "LEP 2.3.6.4" "a via is on no net",
    LepNet "lep-net" Error "LEP 2.3.8.5, 2.3.8.7, 3.3.2.15" "a net is unnamed, or holds what it may not",
    LepNetSize "lep-net-size" Inheritable "LEP 3.3.2.15" "a net has fewer than two pins, lands, vias or jumpers",
    LepJoin "lep-join" Error "LEP 2.3.8.8, 3.3.2.7" "a net's copper is not a tagged path or a tagged, filled area",
    LepJoinWidth "lep-join-width" Inheritable "LEP 2.3.8.1, 2.3.8.8" "a track has no width",
    LepKeep "lep-keep" Error "LEP 2.3.4.4, 3.3.2.1, 3.3.2.24, 3.3.2.28" "a keep-in or keep-out lacks its tags or its restriction",
    LepClosed "lep-closed" Inheritable "LEP 2.3.9.9, 3.3.2.9, 3.3.2.11" "an outline, keep-out or fiducial is not a closed curve",
}

impl Rule {
    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    pub fn id(self) -> &'static str {
        self.row().id
    }

    pub fn severity(self) -> Severity {
        match self.row().weight {
            Weight::Error | Weight::Inheritable => Severity::Error,
            Weight::Warning | Weight::InheritableWarning => Severity::Warning,
        }
    }

    pub fn can_be_inherited(self) -> bool {
        matches!(self.row().weight, Weight::Inheritable | Weight::InheritableWarning)
    }

    pub fn clause(self) -> &'static str {
        self.row().clause
    }

    pub fn meaning(self) -> &'static str {
        self.row().meaning
    }
}

/// The rules whose ids start with one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// Every fault of the board rather than of its file, so it takes in [`Self::Copper`].
    Board,
    Copper,
    Xml,
    Iges,
    Lep,
}

impl Group {
    pub const ALL: [Self; 5] = [Self::Board, Self::Copper, Self::Xml, Self::Iges, Self::Lep];

    pub fn id(self) -> &'static str {
        match self {
            Self::Board => "board",
            Self::Copper => "copper",
            Self::Xml => "xml",
            Self::Iges => "iges",
            Self::Lep => "lep",
        }
    }

    pub fn holds(self, rule: Rule) -> bool {
        rule.id().starts_with(self.id()) || (self == Self::Board && Self::Copper.holds(rule))
    }
}
