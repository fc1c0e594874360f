//! Small pieces of a board, each said in a way that some revision does not allow.
//!
//! In their text, `[2]` is 2 mm in the file's unit, `#` is the piece's number, `AT` is its place, `TURN` is its
//! `Xform` and `SQUARE(2)` is the steps of a square about the origin.

use lepconv::Revision::{self, B, Iec};

#[derive(Clone, Copy, Debug)]
pub struct Oddity {
    pub name: &'static str,
    /// Text for the sections that are named in [`super::generated`], or for a `Set` on the layer of that name.
    pub parts: &'static [(&'static str, &'static str)],
    /// The revisions that cannot hold it, each with words of the warning that says so.
    pub losses: &'static [(Revision, &'static str)],
}

const fn kept(name: &'static str, parts: &'static [(&'static str, &'static str)]) -> Oddity {
    Oddity { name, parts, losses: &[] }
}

const USER_SHAPE: (&str, &str) = (
    "DictionaryUser",
    "<EntryUser id='U#'><UserSpecial><Circle diameter='[1]'/>
     <RectCorner lowerLeftX='0' lowerLeftY='0' upperRightX='[2]' upperRightY='[0.4]'/></UserSpecial></EntryUser>",
);
const PACKAGE: (&str, &str) = (
    "Step",
    "<Package name='P#' type='OTHER'><Pin number='1' type='SURFACE'><Location x='[1]' y='[0.5]'/><Circle diameter='[0.5]'/></Pin>
     <Pin number='2' type='SURFACE'><Location x='[-1]' y='0'/><Circle diameter='[0.5]'/></Pin></Package>",
);
const VIA: (&str, &str) = ("TOP", "<Pad><Location AT/><Circle diameter='[0.6]'/></Pad>");

#[rustfmt::skip]
pub const ODDITIES: &[Oddity] = &[
    kept("a pad that takes its shape from its padstack", &[
        ("Step", "<PadStackDef name='D#'><PadstackPadDef layerRef='TOP' padUse='REGULAR'><Location x='0' y='0'/>
                  <RectCenter width='[2]' height='[1]'/></PadstackPadDef></PadStackDef>"),
        ("TOP", "<Pad padstackDefRef='D#'>TURN<Location AT/></Pad>"),
    ]),
    kept("a pad of a user shape", &[USER_SHAPE, ("TOP", "<Pad>TURN<Location AT/><UserPrimitiveRef id='U#'/></Pad>")]),
    kept("a fiducial of a user shape", &[
        USER_SHAPE,
        ("BOT", "<GlobalFiducial>TURN<Location AT/><UserPrimitiveRef id='U#'/></GlobalFiducial>"),
    ]),
    kept("a pad of two shapes", &[
        ("TOP", "<Pad>TURN<Location AT/><Circle diameter='[1]'/><Oval width='[3]' height='[0.5]'/></Pad>"),
    ]),
    kept("a standard entry of two shapes", &[
        ("DictionaryStandard", "<EntryStandard id='S#'><Hexagon length='[1]'/><Diamond width='[3]' height='[0.5]'/></EntryStandard>"),
        ("TOP", "<Pad>TURN<Location AT/><StandardPrimitiveRef id='S#'/></Pad>"),
    ]),
    kept("two entries of one id", &[
        ("DictionaryStandard", "<EntryStandard id='S#'><Circle diameter='[1]'/></EntryStandard>
                                <EntryStandard id='S#'><Triangle base='[2]' height='[3]'/></EntryStandard>"),
        ("BOT", "<Features>TURN<Location AT/><StandardPrimitiveRef id='S#'/></Features>"),
    ]),
    kept("a primitive with an Xform inside", &[
        ("DictionaryStandard", "<EntryStandard id='S#'><RectCenter width='[2]' height='[1]'>TURN</RectCenter></EntryStandard>"),
        ("TOP", "<Pad><Location AT/><StandardPrimitiveRef id='S#'/></Pad>"),
    ]),
    kept("shapes that leave their details out", &[
        ("TOP", "<Features>TURN<Location AT/><RectRound width='[3]' height='[2]' radius='[0.5]' upperLeft='true'/></Features>"),
        ("BOT", "<Features>TURN<Location AT/><Thermal shape='HEXAGON' outerDiameter='[3]' innerDiameter='[2]' gap='[0.3]'/></Features>"),
        ("IN1", "<Features><Location AT/><Moire diameter='[4]' ringWidth='[0.2]' ringGap='[0.3]' ringNumber='2'/></Features>"),
    ]),
    kept("strokes with the pen of their Set", &[
        ("DictionaryLineDesc", "<EntryLineDesc id='L#'><LineDesc lineEnd='SQUARE' lineWidth='[0.3]'/></EntryLineDesc>"),
        ("TOP", "<LineDescRef id='L#'/><Features>TURN<Location AT/><Line startX='0' startY='0' endX='[2]' endY='[1]'/>
                 <Arc startX='[2]' startY='0' endX='0' endY='[2]' centerX='0' centerY='0' clockwise='true'/>
                 <Polyline><PolyBegin x='0' y='0'/><PolyStepSegment x='[-2]' y='0'/></Polyline></Features>"),
    ]),
    kept("dashes and hatching", &[
        ("TOP", "<Features>TURN<Location AT/><Line startX='0' startY='0' endX='[3]' endY='0'>
                 <LineDesc lineEnd='ROUND' lineWidth='[0.1]' lineProperty='DASHED'/></Line></Features>"),
        ("BOT", "<Features>TURN<Location AT/><Contour><Polygon>SQUARE(1)</Polygon><LineDesc lineEnd='ROUND' lineWidth='[0.1]'/>
                 <FillDesc fillProperty='HATCH' lineWidth='[0.1]' pitch1='[0.5]' angle1='45'/></Contour></Features>"),
    ]),
    kept("a void and a negative Set", &[
        ("IN1", "<Features><Location AT/><Contour><Polygon>SQUARE(3)</Polygon><Cutout>SQUARE(0.5)</Cutout></Contour></Features>
                 <Features>TURN<Location AT/><Ellipse width='[4]' height='[1.5]'><FillDesc fillProperty='VOID'/></Ellipse></Features>
                 </Set><Set polarity='NEGATIVE'><Features><Location AT/><Oval width='[0.5]' height='[5]'/></Features>"),
    ]),
    kept("a bare polygon and an outline", &[
        ("TOP", "<Features>TURN<Location AT/><Polygon>SQUARE(1)</Polygon></Features>"),
        ("BOT", "<Features>TURN<Location AT/><Outline><Polygon>SQUARE(2)<LineDesc lineEnd='ROUND' lineWidth='[0.2]'/></Polygon></Outline></Features>"),
    ]),
    kept("a padstack as Altium writes it", &[
        ("Step", "<PadStack net='N#'><LayerHole name='H#' diameter='[0.4]' platingStatus='PLATED' AT><Span fromLayer='TOP' toLayer='IN1'/></LayerHole>
                  <LayerPad layerRef='TOP'>TURN<Location AT/><RectCenter width='[2]' height='[1]'/></LayerPad></PadStack>"),
    ]),
    kept("a route", &[
        ("Step", "<Route net='N#'><LayerFeature layerRef='BOT'><Set><Features>TURN<Location AT/>
                  <Line startX='0' startY='0' endX='[2]' endY='0'><LineDesc lineEnd='ROUND' lineWidth='[0.2]'/></Line>
                  </Features></Set></LayerFeature></Route>"),
    ]),
    kept("a hole with an Xform", &[("DRILL", "<Hole name='H' diameter='[1]' platingStatus='NONPLATED' AT>TURN</Hole>")]),
    Oddity {
        name: "a square hole",
        parts: &[("DRILL", "<Hole name='H' type='SQUARE' diameter='[1]' platingStatus='PLATED' AT>TURN</Hole>")],
        losses: &[(B, "square"), (Iec, "square")],
    },
    kept("a slot that is placed", &[
        ("ROUT", "<SlotCavity name='S' platingStatus='PLATED'><Location AT/>TURN<Oval width='[3]' height='[1]'/></SlotCavity>"),
    ]),
    kept("a slot that is a stroke", &[
        ("ROUT", "<SlotCavity name='S' platingStatus='NONPLATED'><Location AT/>TURN<Line startX='0' startY='0' endX='[2]' endY='0'>
                  <LineDesc lineEnd='ROUND' lineWidth='[0.8]'/></Line></SlotCavity>"),
    ]),
    Oddity {
        name: "a cavity with an island",
        parts: &[("ROUT", "<SlotCavity name='S' platingStatus='NONPLATED'><Location AT/>TURN
                           <Contour><Polygon>SQUARE(2)</Polygon><Cutout>SQUARE(1)</Cutout></Contour><MaterialCut depth='[0.5]'/></SlotCavity>")],
        losses: &[(Iec, "MaterialCut")],
    },
    Oddity {
        name: "a back drill that a Spec states",
        parts: &[
            VIA,
            ("CadHeader", "<Spec name='B#'><Backdrill type='START_LAYER'><Property layerOrGroupRef='BOT'/></Backdrill>
                           <Backdrill type='MUST_NOT_CUT_LAYER'><Property layerOrGroupRef='IN1'/></Backdrill></Spec>"),
            ("DRILL", "<Hole name='H' diameter='[0.3]' platingStatus='VIA' AT><SpecRef id='B#'/></Hole>"),
        ],
        losses: &[(Iec, "Backdrill")],
    },
    kept("a part on the bottom", &[
        PACKAGE,
        ("Step", "<Component refDes='U#' packageRef='P#' part='X' layerRef='BOT' mountType='SMT'>TURN<Location AT/></Component>
                  <LogicalNet name='N#'><PinRef componentRef='U#' pin='1'/></LogicalNet>
                  <LogicalNet name='N#'><PinRef componentRef='U#' pin='2'/></LogicalNet>"),
    ]),
    kept("two parts of one name", &[
        PACKAGE,
        ("Step", "<Component refDes='U#' packageRef='P#' part='X' layerRef='TOP' mountType='SMT'><Location x='[-5]' y='[#]'/></Component>
                  <Component refDes='U#' packageRef='P#' part='Y' layerRef='TOP' mountType='SMT'>TURN<Location AT/></Component>"),
    ]),
];
