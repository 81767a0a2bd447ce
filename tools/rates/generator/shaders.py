"""Scenes whose materials are GLSL ES 3.00."""

from . import colors, meshes
from .case import Case
from .dice import Dice
from .pieces import Piece, Pieces, add_shader, brighter_sun
from .scene import Scene
from .stage import Prop


def build(dice: Dice, case: Case) -> None:
    scene = Scene(dice, case, dice.pick([10, 40, 200]))
    stage = scene.stage
    pieces = Pieces(dice, case, stage, scene.textures)
    shared = pieces.lighting(scene.sky) | pieces.display() | pieces.maybe("THROUGH_WORLD", 0.5)
    precision = pieces.maybe("MEDIUMP", 0.15)

    def add(prop: Prop, fragment: str, piece: Piece, alpha_mode: str = "opaque") -> None:
        piece = shared | pieces.vertex(prop) | piece
        case.regress("light", f"/materials/{prop.name}/uniforms/sun_color", brighter_sun(shared))
        scene.add(prop, {"model": "shader", "vertex": add_shader(case, "mesh.vert"),
                         "fragment": add_shader(case, fragment), "defines": piece.defines,
                         "uniforms": piece.uniforms, "alpha_mode": alpha_mode})

    # A driver's time goes into compiling, so there are few materials.
    for prop in stage.solids()[:4]:
        surface, codes = pieces.surface(prop, may_discard=True)
        add(prop, "forward.frag", surface | precision | Piece(uniforms={"opacity": 1}))
        if prop is stage.hero:
            case.regress("color", "/materials/hero/uniforms/tint",
                         colors.linear(colors.off_by_three(codes)))

    if dice.chance(0.2):
        case.features.add("sphere_tracing")
        bounds = stage.card("traced")
        bounds.mesh, bounds.two_sided = meshes.box(), False
        add(bounds, "traced.frag",
            Piece({"STEPS": dice.pick([24, 48])}) | pieces.maybe("FRAG_DEPTH", 0.7)
            | pieces.paint(colors.surface_codes(dice, textured=False), may_be_metal=False))
    if dice.chance(0.2):
        case.features.add("blend")
        pane = stage.card("pane")
        add(pane, "forward.frag", pieces.surface(pane, may_discard=False)[0] | precision
            | Piece(uniforms={"opacity": dice.between(0.3, 0.8)}), "blend")
    scene.finish()
