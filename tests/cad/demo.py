#!/usr/bin/env python3
"""Reads the demo board's STEP files with the programs that users have: Open CASCADE and gmsh.

usage: demo.py LEPCONV

It needs the packages of requirements.txt. Prints a line for each check; exits 1 if any fails.
"""

from __future__ import annotations

import math
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import gmsh
from OCP.BRep import BRep_Builder
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.Quantity import Quantity_Color, Quantity_TypeOfColor
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_ChildIterator, TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopoDS import TopoDS_Compound, TopoDS_Shape
from OCP.XCAFDoc import XCAFDoc_ColorTool, XCAFDoc_ColorType, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

DEMO = Path(__file__).resolve().parents[2] / "fixtures" / "demo.xml"
LAYERS = ["TOP", "PREPREG_1", "GROUND", "CORE", "POWER", "PREPREG_2", "BOTTOM", "Barrels"]

# Converts the demo board with these options, and gives the STEP file.
Convert = Callable[[list[str]], Path]


class Failed(Exception):
    """A check found something wrong."""


def expect(what: str, got: object, wanted: object) -> None:
    if got != wanted:
        raise Failed(f"{what}: {got}, not {wanted}")


def expect_near(what: str, got: float, wanted: float, share: float) -> None:
    if not math.isclose(got, wanted, rel_tol=share):
        raise Failed(f"{what}: {got}, not {wanted}")


@dataclass
class Part:
    """A leaf of the tree that FreeCAD shows."""

    path: list[str]
    product: str
    colours: set[tuple[int, ...]]
    shape: TopoDS_Shape


def name_of(label: TDF_Label) -> str:
    name = TDataStd_Name()
    return str(name.Get().ToExtString()) if label.FindAttribute(TDataStd_Name.GetID_s(), name) else ""


def children(label: TDF_Label) -> Iterator[TDF_Label]:
    each = TDF_ChildIterator(label)
    while each.More():
        yield each.Value()
        each.Next()


def colours_of(product: TDF_Label) -> set[tuple[int, ...]]:
    """The colours of a part, or of its solids if it has several."""
    found = set()
    for label in [product, *children(product)]:
        colour = Quantity_Color()
        if XCAFDoc_ColorTool.GetColor_s(label, XCAFDoc_ColorType.XCAFDoc_ColorSurf, colour):
            found.add(tuple(round(255 * share) for share in colour.Values(Quantity_TypeOfColor.Quantity_TOC_sRGB)))
    return found


def leaves(assembly: TDF_Label, path: list[str]) -> Iterator[Part]:
    for occurrence in children(assembly):
        product = TDF_Label()
        if not XCAFDoc_ShapeTool.GetReferredShape_s(occurrence, product):
            continue
        names = [*path, name_of(occurrence)]
        if XCAFDoc_ShapeTool.IsAssembly_s(product):
            yield from leaves(product, names)
        else:
            colours = colours_of(occurrence) or colours_of(product)
            yield Part(names, name_of(product), colours, XCAFDoc_ShapeTool.GetShape_s(occurrence))


def read(file: Path) -> tuple[list[str], list[Part]]:
    """The names of the file's products, and its parts."""
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    expect("read", STEPCAFControl_Reader().Perform(str(file), document), True)
    products = list(children(XCAFDoc_DocumentTool.ShapesLabel_s(document.Main())))
    roots = [label for label in products if XCAFDoc_ShapeTool.IsFree_s(label)]
    expect("roots", [name_of(root) for root in roots], ["demo"])
    parts = list(leaves(roots[0], []))
    expect("invalid parts", [part.path for part in parts if not BRepCheck_Analyzer(part.shape).IsValid()], [])
    return [name_of(label) for label in products], parts


def measured(shape: TopoDS_Shape) -> GProp_GProps:
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(shape, properties)
    return properties


def assembly_keeps_names_and_colours(convert: Convert) -> None:
    products, (board, *parts) = read(convert([]))
    expect("the board", (board.product, board.colours), ("demo (Board)", {(20, 110, 60)}))
    components = {c.attrib["refDes"]: c for c in ElementTree.parse(DEMO).iterfind(".//{*}Component")}
    packages = {name: component.attrib["packageRef"] for name, component in components.items()}
    expect("parts", {part.path[0]: part.product for part in parts}, packages)
    expect("products", sorted(products), sorted(["demo", board.product, *set(packages.values())]))
    for part in parts:
        component, centre = components[part.path[0]], measured(part.shape).CentreOfMass()
        # R5 is not to be placed.
        expect(f"the colour of {part.path}", part.colours, {(230, 150, 60) if part.path == ["R5"] else (70, 70, 78)})
        rise = float(component.attrib["height"]) / 2
        (location,) = component.iterfind("{*}Location")
        z = 1.6 + rise if component.attrib["layerRef"] == "TOP" else -rise
        wanted = (float(location.attrib["x"]), float(location.attrib["y"]), z)
        expect(f"{part.path} is in place", math.dist(centre.Coord(), wanted) < 0.1, True)


def stack_keeps_names_and_has_no_overlap(convert: Convert) -> None:
    _, parts = read(convert(["--profile", "stack"]))
    expect("layers", list(dict.fromkeys(part.path[0] for part in parts)), LAYERS)
    colours = {part.product: part.colours for part in parts}
    expect("colours", [colours["TOP SCL"], colours["CORE"]], [{(200, 125, 60)}, {(70, 105, 60)}])
    layers, builder = {name: TopoDS_Compound() for name in LAYERS}, BRep_Builder()
    for compound in layers.values():
        builder.MakeCompound(compound)
    for part in parts:
        builder.Add(layers[part.path[0]], part.shape)
    for first, second in combinations(LAYERS, 2):
        common = BRepAlgoAPI_Common(layers[first], layers[second])
        expect(f"{first} and {second} can be intersected", common.IsDone(), True)
        expect(f"the overlap of {first} and {second}", round(measured(common.Shape()).Mass(), 6), 0)


def gmsh_meshes_one_net(convert: Convert) -> None:
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", 36)
        solids = gmsh.model.occ.importShapes(str(convert(["--profile", "stack", "--nets", "SCL"])))
        volume = sum(gmsh.model.occ.getMass(*solid) for solid in solids)
        # This makes the solids share the faces on which they touch, as a solver needs.
        pieces, _ = gmsh.model.occ.fragment(solids, [])
        gmsh.model.occ.synchronize()
        expect("solids after joining", len(pieces), len(solids))
        shared = [face for _, face in gmsh.model.getEntities(2) if len(gmsh.model.getAdjacencies(2, face)[0]) == 2]
        expect("every solid touches the barrel", len(shared) >= len(solids) - 1, True)
        gmsh.model.mesh.generate(3)
        _, (tetrahedra,), _ = gmsh.model.mesh.getElements(3)
        sizes = gmsh.model.mesh.getElementQualities(tetrahedra, "volume")
        expect("no tetrahedron is inside out", bool(min(sizes) > 0), True)
        expect_near("the mesh's volume", float(sum(sizes)), volume, 0.01)
    finally:
        gmsh.finalize()


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    failures = 0
    with tempfile.TemporaryDirectory() as folder:

        def convert(options: list[str]) -> Path:
            file = Path(folder) / "demo.step"
            subprocess.run([sys.argv[1], "convert", "--quiet", str(DEMO), "-o", str(file), *options], check=True)
            return file

        for check in (assembly_keeps_names_and_colours, stack_keeps_names_and_has_no_overlap, gmsh_meshes_one_net):
            try:
                check(convert)
                print(f"{check.__name__}: ok")
            except Failed as failure:
                print(f"{check.__name__}: {failure}")
                failures += 1
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
