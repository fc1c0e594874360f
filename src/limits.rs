//! Bounds that keep hostile input from exhausting time or memory. `docs/limits.md` states them.

/// Bytes of input, after decompression.
pub const INPUT_BYTES: u64 = 1 << 30;
/// Nesting of XML elements, and of steps, shapes, subfigures and matrices.
pub const DEPTH: usize = 64;
/// Copies that one step's repeats, or one array entity, may place.
pub const REPEATS: u64 = 100_000;
/// Shapes that a file may show once every figure, padstack and package is expanded.
pub const EXPANDED_SHAPES: u64 = 50_000_000;
/// Vertices that may be worked out from one XML file for dashes, hatching, glyphs, copies and cleared pads.
pub const MADE_VERTICES: usize = 20_000_000;
/// XML elements that may be made from one IGES file, beyond 32 for each object and property in it.
pub const MADE_ELEMENTS: usize = 1_000_000;
/// Vertices of one layer of the `flat` or `stack` profile, before its shapes are merged.
pub const FLAT_VERTICES: usize = 50_000_000;
/// Vertices and holes of a Gerber package, with every copy on a panel counted.
pub const GERBER_VERTICES: usize = 50_000_000;
/// Faces and instances in the definitions of the `solid` or `stack` profile.
pub const SOLID_FACES: usize = 20_000_000;
/// Magnitude of a coordinate or size, in the file's unit.
pub const COORDINATE: f64 = 1e12;
/// Rows of one report, with every copy on a panel counted.
pub const REPORT_ROWS: u64 = 5_000_000;
/// Pieces of copper in one step that are compared with the netlist.
pub const COPPER_PIECES: usize = 4_000_000;
/// How many others one piece of copper, or one edge of a curve, is compared with on average.
pub const NEIGHBOURS: usize = 500;
/// A layer with fewer pieces of copper than this is allowed as many comparisons as one with this many.
pub const FEWEST_PIECES: usize = 100_000;
/// Vertices that may be looked at to tell one step's net ties from its shorts.
pub const TIE_VERTICES: usize = 100_000_000;
/// Vertices and boxes that may be looked at to compare the boards on one file's panels.
pub const PANEL_WORK: usize = 200_000_000;
/// Vertices that decoding an IGES file may make beyond those that it spells out, by way of arrays,
/// scaled instances, level lists and splines. Each object counts as several.
pub const COPIED_VERTICES: u64 = 20_000_000;
/// Files that one IGES file may draw definitions from. Together they may hold [`INPUT_BYTES`].
pub const REFERENCED_FILES: usize = 1_000;
/// Compressed wrappings around one file.
pub const WRAPPINGS: usize = 3;
/// Bytes that a compressed file may unpack to, however small it is.
pub const UNPACKED_FREELY: u64 = 64 << 20;
/// Beyond those, the bytes that each byte of it may unpack to.
pub const UNPACK_RATIO: u64 = 250;
/// Files in a zip archive.
pub const ZIP_MEMBERS: usize = 10_000;
/// Layers that the stack-ups of one file may list, with their groups expanded.
pub const STACKUP_LAYERS: usize = 100_000;
/// Bytes of text that may be copied from specifications to layers, or from the AVL to the BOM's lines.
pub const COPIED_TEXT: usize = 64 << 20;
