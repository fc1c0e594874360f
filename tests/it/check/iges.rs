//! The rules of IGES and of the LEP protocol.

use lepconv::{Position, Severity};

use super::listing::Listing;
use super::{Case, assert_cases, case, check, edited, rules};

const BOARD: &str = include_str!("board.txt");

/// Edits of the laid-out file.
pub const SYNTAX: &[Case] = &[
    case("iges-record", &[("S      1\n", "S      1 \n")], "81 columns"),
    case("iges-character", &[("A test", "A\ttest")], "0x09 in column 2"),
    case("iges-section", &[("S      1\n", "S      1\n\n")], "blank line"),
    case("iges-sequence", &[("D      3\n", "D      9\n")], "should be 3"),
    case("iges-terminate", &[("S      1G", "S      2G")], "section S has 1"),
    case("iges-delimiter", &[("1H,,1H;,", "1H,,1H+,")], "'+'"),
    case("iges-field", &[("4HEDGE", "5HEDGE")], "not as long as its count"),
    case("iges-field", &[("406,5,0.2,", "406,5,0x2,")], "neither a number nor a string"),
    case("iges-field", &[("406,5,0.2,", "406,5,.2 ,")], "blanks after a number"),
    case("iges-field", &[("406,1,2;", "406,1,2,")], "no record delimiter"),
    case("iges-directory", &[("00000300D", "00000900D")], "field 9"),
    case("iges-directory", &[("     406       0       0", "     402       0       0")], "differs from field 1"),
    case("iges-parameter-lines", &[("       1P      1", "       3P      1")], "does not point back"),
    case("iges-parameter-lines", &[("406,1,2;", "402,1,2;")], "do not start with its type"),
];

/// Edits of the listing.
pub const ENTITIES: &[Case] = &[
    case("iges-field", &[("'RES',,,", "'RES',0H,,")], "no characters"),
    case("iges-global", &[("'20240102.030405'", "'20241302.030405'")], "parameter 18"),
    case("iges-global", &[("'tests'", "")], "parameter 5 (native system) is missing"),
    case("iges-global", &[("'MM'", "'INCH'")], "parameter 15"),
    case("iges-directory", &[("track level", "track color=9 level")], "field 13"),
    case("iges-entity-type", &[("chord level", "chord form=7 level")], "type 110, form 7"),
    case("iges-parameter", &[("110,11.,", "110,11,")], "parameter 1 is not a real"),
    case("iges-parameter", &[("0.2,0,1,0,0.", "0.2,0,3,0,0.")], "parameter 4 is out of range"),
    case("iges-parameter", &[("406,9,2,", "406,8,2,")], "should count 9"),
    case("iges-parameter", &[("212,1,2,", "212,1,3,")], "length of its string"),
    case("iges-parameter", &[(" closure]", " closure],7")], "more than the type has"),
    case("iges-parameter", &[("102,[chord bow],", "102,99,@chord,@bow,")], "count"),
    case("iges-pointer", &[("408,@stack,9.", "408,9999,9.")], "9999, which is no entity"),
    case("iges-pointer", &[("408,@stack,9.", "408,@track,9.")], "a 110/0"),
    case("iges-pointer", &[("matrix=@turn", "matrix=@width")], "directory field 7"),
    case("iges-pointer", &[("track level", "track view=@turn level")], "no view"),
    case("iges-status", &[("chord level=1", "chord level=1 status=00000000")], "not flagged physically dependent"),
    case("iges-status", &[("stack status=00010201", "stack status=00010001")], "use flag is not 02"),
    case("iges-status", &[("stack status=00010201", "stack status=00010202")], "no Hierarchy property"),
    case("iges-matrix", &[("124,-1.,", "124,1.,")], "form 0 with a determinant of -1"),
    case("iges-matrix", &[("124,-1.,", "124,-2.,")], "scales"),
    case("iges-depth", &[("320,1,'BOARD'", "320,0,'BOARD'")], "depth 0"),
    case("iges-arc", &[("100,0.,15.,10.,", "100,0.,15.,10.1,")], "2.100000 at the start and 1.900000"),
    case("iges-composite", &[("15.,12.,0.,15.,8.,0.", "15.,12.,0.,15.,7.,0.")], "starts 1.000000 from"),
    case("iges-closed", &[("0.,20.,0.,0.,0,", "0.,20.,0.,1.,0,")], "does not end on its start"),
    case("iges-closed", &[("230,@rim", "230,@bow")], "is open"),
    case("iges-back-pointer", &[("15.,10.,0.,[net]", "15.,10.,0.,0")], "no back pointer"),
    case("iges-connect-points", &[("[pad1 pad2]", "[pad1]")], "it has 1 connect points and its definition 2"),
    case("iges-connect-points", &[("4,0,0,@r1", "4,0,0,@top")], "as its owner"),
    case(
        "iges-external",
        &[("top status", "far | 416,'absent.igs','STACK'\ntop status"), ("408,@stack,9.", "408,@far,9.")],
        "absent.igs",
    ),
];

/// Adds a figure, and an instance of it on the top layer.
const FIGURE: (&str, &str) = (
    "top status",
    "dot form=1 | 125,0.,0.,1.,0.,0.,0\nfigure status=00010200 | 308,0,'DOT',[dot]\nplaced level=1 | 408,@figure,0.,0.,0.,1.\ntop status",
);
const FLASH: &str = "land form=1 level=1 | 125,0.,0.,1.,0.,0.,0,";
const FIDUCIAL: &str = "fiducial = 3,'board',3,'top'\ntop status";

pub const PROTOCOL: &[Case] = &[
    case("lep-not-claimed", &[("'IGES AP: LEP 2.0'", "")], "parameter 26"),
    case("lep-global", &[(",12,0,,", ",11,0,,")], "parameter 23"),
    case("lep-global", &[("15,,1.,2", "15,,2.,2")], "parameter 13"),
    case("lep-global", &[("'20240102.030405'", "'240102.030405'")], "two digits"),
    case("lep-entity", &[("top status", "old form=7 | 406,1,'R1'\ntop status")], "type 406, form 7"),
    case("lep-plane", &[("10.,0.,15.,10.,0.,", "10.,0.,15.,10.,1.6,")], "Z = 1.6"),
    case("lep-matrix", &[("land form", "land matrix=@turn form")], "type 125"),
    case("lep-matrix", &[("124,-1.,0.,0.,0.,", "124,-1.,0.,0.,5.,")], "translates"),
    case("lep-matrix", &[("9.,10.,0.,1.,", "9.,10.,0.,2.,")], "scaled by 2"),
    case("lep-fill", &[("@rim,19", "@rim,2")], "pattern 2"),
    case("lep-curve", &[(" closure]", "]")], "lacks Closure"),
    case("lep-curve", &[("[chord bow]", "[bow]")], "1 curves"),
    case("lep-tiny", &[("0.,15.,10.,0.,[net]", "0.,11.00005,10.,0.,[net]")], "a line's length"),
    case("lep-self-touching", &[("30.,0.,30.,20.,0.,20.", "30.,20.,30.,0.,0.,20.")], "at (15, 10)"),
    case("lep-text", &[("212,1,2,2.,1.,1,", "212,1,2,2.,1.,17,")], "font 17"),
    case("lep-levels", &[("1,'Signal_T'", "1,'Copper'")], "\"Copper\""),
    case("lep-levels", &[("form=24 status=00000300", "form=24 status=00010300")], "subordinate switch"),
    case("lep-levels", &[("function form=3", "function form=15"), ("2,0,'Signal_T'", "1,'Signal_T'")], "406/3"),
    case("lep-property", &[("side = 3,'top'", "side = 3,'up'")], "top or bottom"),
    case("lep-property", &[("'01/02/2024'", "'2024-01-02'")], "mm/dd/yyyy"),
    case("lep-property", &[(" closure]", " closure number]")], "Part Number"),
    case("lep-name", &[("0,,0,4,0,0", "0,,0,3,0,0")], "CPID 3"),
    case(
        "lep-name",
        &[("top status", "twin form=18 | 402,2,0,0,0,1,0,0,2,1,'N1'\ntop status"), ("pour net]", "pour net twin]")],
        "net \"N1\"",
    ),
    case("lep-instance", &[("[top_level_assembly_instance number]", "[number]")], "top_level_assembly_instance"),
    case("lep-instance", &[("420,@board,", "420,@chip,")], "\"BOARD\" is never instanced"),
    case("lep-subordinate", &[("site3 r1 via", "site3 via")], "this component"),
    case("lep-definition", &[("[date assembly_number", "[assembly_number")], "lacks date"),
    case("lep-outline", &[("[edge fence", "[fence")], "BOARD"),
    case("lep-padstack", &[("definition component_default_padstack", "definition")], "component_default_padstack"),
    case("lep-padstack", &[("0.,0,0,[pad_tech_type]", "0.,0")], "a land lacks pad_tech_type"),
    case("lep-padstack", &[("1.,0,[pad_tech_type ", "1.,0,[")], "instance lacks pad_tech_type"),
    case("lep-land", &[("[land hole]", "[hole]")], "STACK"),
    case("lep-hole", &[("[drill physical_outline]", "[drill]")], "physical_outline"),
    case("lep-hole", &[(" closure]", " closure drill]")], "type 102"),
    case("lep-hole-twice", &[("[land hole]", "[land hole hole]")], "STACK"),
    case("lep-package", &[("[body],2,", "[body],1,")], "type flag"),
    case("lep-package", &[(" component_max_size]", "]")], "component_max_size"),
    case("lep-package-data", &[("@chip,0,[pin1]", "@chip")], "pin1"),
    case("lep-package-data", &[("-1.,0,[physical_outline]", "-1.")], "an outline"),
    case("lep-height", &[("component_height = 2,0.5", "component_height = 0,")], "CHIP"),
    case("lep-component", &[("[number component_instance_side ", "[")], "Part Number (406/9), component_instance_side"),
    case("lep-component", &[("2,'R1',0", "2,,0")], "no reference designator"),
    case(
        "lep-package-data",
        &[("top status", "sink status=00000201 | 308,0,'SINK',[chord],0,[component_std_name]\ntop status")],
        "SINK",
    ),
    case("lep-pin", &[("[pad1 pad2]", "2,@pad1,0")], "R1.2 has no connect point"),
    case("lep-pin", &[("[pad_tech_type pin1]", "[pad_tech_type]")], "pin1"),
    case("lep-pin", &[("@site2,201,1,'2'", "@site2,201,1,'3'")], "is numbered \"3\""),
    case("lep-pin", &[("r1 matrix=@turn", "r1")], "2.0000 from where its package puts it"),
    case("lep-via", &[("5,0,0,0,", "5,0,0,@r1,")], "owner"),
    case("lep-via-net", &[("@pad1,@via", "@pad1,@pad2")], "(15, 10)"),
    case("lep-net", &[(",'N1'", ",")], "no name"),
    case("lep-net", &[("via track rim", "via rim")], "not listed by the definition"),
    case("lep-net", &[("@pad1,@via", "@model1,@via")], "package's definition"),
    case("lep-net-size", &[("0,2,2,1,0,0,2,1,@pad1,", "0,1,2,1,0,0,2,1,")], "\"N1\" has 1"),
    case("lep-join-width", &[("[width path", "[path")], "Line Widening"),
    case("lep-join", &[("[area planar_shape_function", "[area")], "planar_shape_function"),
    case("lep-join", &[("@track,@rim", "@track,@pour")], "is a Sectioned Area, not its closed curve"),
    case("lep-join", &[("rim level=1 status=00030000", "rim level=1 status=00030100")], "flagged as annotation"),
    case("lep-join", &[("230,@rim", "230,@fence")], "has no Sectioned Area"),
    case("lep-join", &[("0,0,[planar_shape_function]", "0")], "the fill of a join"),
    case("lep-join", &[("[area planar", "[width path planar")], "is closed, and so an area, but is tagged path"),
    case("lep-join", &[FIGURE, ("@track,@rim", "@track,@placed")], "is an instance of a figure"),
    case("lep-join", &[("@track,@rim", "@track,@label")], "neither a curve nor a flash"),
    case("lep-land-shape", &[FIGURE, ("[land hole]", "[placed hole]")], "is an instance of a figure"),
    case("lep-land-shape", &[(FLASH, "land level=1 | 100,0.,0.,0.,1.,0.,1.,0.,")], "has no Sectioned Area"),
    case("lep-land-shape", &[(FLASH, "land level=1 | 110,0.,0.,0.,1.,0.,0.,")], "neither a closed curve nor a flash"),
    case("lep-land-shape", &[("[land hole]", "[pour hole]"), ("rim pour net", "rim net")], "does not list"),
    case("lep-padstack-levels", &[("site1 level=1", "site1")], "its level is 0"),
    case("lep-padstack-levels", &[("site1 level=1", "site1 level=2")], "leaves out level 1"),
    case("lep-padstack", &[(" not_allowable_test_point]", "]")], "not_allowable_test_point"),
    case("lep-blanked", &[("land form=1", "land status=01010000 form=1")], "STACK"),
    case("lep-blanked", &[FIGURE, ("dot form=1", "dot status=01010000 form=1")], "on the level of each instance"),
    case("lep-hole", &[("406,9,2,", "406,13,3,3,'BOTTOM',2,'Signal_B',")], "layers 1 to 1 only"),
    case("lep-pin", &[("132,-1.,0.,0.,@stack", "132,-1.,0.,0.,@body")], "something other than a padstack"),
    case("lep-package-data", &[("132,-1.,0.,0.,@stack", "132,-1.,0.,0.,0")], "padstacks for its pins"),
    case("lep-generic-part", &[("[model1 model2]", "0"), ("[pad1 pad2]", "0")], "has no pins"),
    case(
        "lep-generic-part",
        &[("top status", "sink status=00000201 | 308,0,'SINK',[fence],0,[component_std_name]\ntop status")],
        "holds a keep-in or keep-out",
    ),
    case("lep-curve", &[("body form=63", "body form=11")], "an outline is a multi-line"),
    case("lep-via", &[("point standalone_via]", "point]")], "a via's padstack instance lacks standalone_via"),
    case("lep-property", &[("top status", FIDUCIAL), ("0,0,[planar", "0,0,[fiducial planar")], "not on a closed curve"),
    case("lep-application", &[("'tests'", "'lepconv'")], "part \"R1\" lacks component_std_name"),
    case(
        "lep-library",
        &[
            (
                "top status=00000001 | 420,@board,0.,0.,0.,1.,1.,1.,2,,0,0,0,[top_level_assembly_instance number]",
                "top | 0",
            ),
            (
                "board status=00010201 | 320,1,'BOARD',[edge fence label site1 site2 site3 r1 via track rim pour net],2,,0,0,0,[date assembly_number map]",
                "board | 0",
            ),
        ],
        "402/12",
    ),
    case("lep-keep", &[("[restriction trace", "[trace")], "Region Restriction"),
    case("lep-keep", &[(" keepout]", "]")], "neither keepin nor keepout"),
    case("lep-closed", &[("26.,15.,26.,15.", "26.,15.,25.,16.")], "trace_keep_outline"),
];

fn listing(edits: &[(&str, &str)]) -> Listing {
    Listing::parse(&edited(BOARD, edits))
}

#[test]
fn the_board_is_sound_with_any_line_ends_or_none() {
    for end in ["\n", "\r\n", "\r", ""] {
        let report = check(listing(&[]).iges().replace('\n', end));
        assert!(report.findings().is_empty() && report.skipped().is_empty(), "{end:?}: {report}");
    }
}

#[test]
fn each_edit_breaks_its_rule_of_syntax() {
    assert_cases(SYNTAX, |case| edited(&listing(&[]).iges(), case.edits));
}

#[test]
fn each_edit_breaks_its_entity_rule() {
    assert_cases(ENTITIES, |case| listing(case.edits).iges());
}

#[test]
fn each_edit_breaks_its_rule_of_the_protocol() {
    assert_cases(PROTOCOL, |case| listing(case.edits).iges());
}

#[test]
fn a_number_may_not_be_parted_from_its_delimiter() {
    let file = listing(&[]).iges();
    let [first, second] = [1, 2].map(|line| &file.lines().nth(line).unwrap()[..72]);
    let (kept, last) = first.trim_end().trim_end_matches(',').rsplit_once(',').unwrap();
    let moved = [format!("{kept},{last:>0$}", 71 - kept.len()), format!(",{}", &second[..71])];
    let report = check(edited(&file, &[(first, &moved[0]), (second, &moved[1])]));
    assert!(report.to_string().contains("line 2: a number and its delimiter are on different lines"), "{report}");
}

#[test]
fn a_finding_gives_its_entity_and_is_not_excused_in_a_file_from_elsewhere() {
    let listing = listing(&[("[edge fence", "[fence")]);
    let report = check(listing.iges());
    let [finding] = report.findings() else { panic!("{report}") };
    let expected = (Position::Entity(listing.number("board")), Severity::Error, false);
    assert_eq!((finding.position, finding.severity, finding.inherited), expected);
}

#[test]
fn a_file_that_does_not_claim_the_protocol_is_told_so_once() {
    let report = check(listing(&[("'IGES AP: LEP 2.0'", ""), ("[edge fence", "[fence"), ("@rim,19", "@rim,2")]).iges());
    assert_eq!((rules(&report), report.has_errors()), (vec!["lep-not-claimed"], false));
}

#[test]
fn what_the_protocol_lets_a_sender_say_in_two_ways_passes_in_both() {
    let turned_by_tag = [("r1 matrix=@turn", "r1"), ("rotation = 1,0", "rotation = 1,2")];
    let keepout_as_value = [("trace_keep_outline = 6,1", "trace_keep_outline = 3,'keepout'"), (" keepout]", "]")];
    let placement_outline =
        [("top status", "placement_outline = 6,1\ntop status"), ("0,[physical_outline]", "0,[placement_outline]")];
    for edits in [turned_by_tag, keepout_as_value, placement_outline] {
        let report = check(listing(&edits).iges());
        assert!(!rules(&report).iter().any(|rule| rule.starts_with("lep-")), "{report}");
    }
}

#[test]
fn a_multimedia_entity_is_allowed() {
    let picture = "picture status=00000100 | 232,'logo.gif',1.,1.,0.,4.,3.\ntop status";
    assert_eq!(rules(&check(listing(&[("top status", picture)]).iges())), [""; 0]);
}

#[test]
fn a_wire_joins_the_copper_under_its_ends() {
    let cut = ("110,11.,10.,0.,15.,10.,0.", "110,11.,10.,0.,12.,10.,0.");
    // Pin 2 moves to the via's place, and takes its net.
    let mut edits =
        vec![cut, ("@stack,9.,10.", "@stack,16.,10."), ("0,2,2,1,0,0,2,1,@pad1,", "0,3,2,1,0,0,2,1,@pad2,@pad1,")];
    assert!(rules(&check(listing(&edits).iges())).contains(&"copper-open"));
    edits.extend([
        ("top status", "jumper_wire = 6,1\nwire level=2 | 110,12.,10.,0.,16.,9.,0.,[net],[jumper_wire]\ntop status"),
        ("pour net]", "pour net wire]"),
        ("0,3,2,1,", "0,3,3,1,"),
        ("@track,@rim", "@track,@rim,@wire"),
    ]);
    assert!(!rules(&check(listing(&edits).iges())).contains(&"copper-open"));
}
