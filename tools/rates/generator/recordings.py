"""Recordings of several passes."""

from . import colors
from .case import Case, Json
from .dice import Dice
from .frame import Frame, matrices, sampled
from .pieces import Piece, Pieces, brighter_sun
from .stage import UP, Stage
from .textures import RecordedTextures
from .vectors import Matrix, flattened, product, scaled, view_axes, view_matrix

_LIGHT_FORMATS = {"r16g16b16a16_sfloat": 5, "r8g8b8a8_srgb": 3, "r8g8b8a8_unorm": 1,
                  "b10g11r11_ufloat_pack32": 1}
_NORMAL_FORMATS = ["r16g16b16a16_sfloat", "a2b10g10r10_unorm_pack32", "r8g8b8a8_unorm"]

# Each with whether the shader multiplies by alpha.
_BLENDS = {
    "blend": (["src_alpha", "add", "one_minus_src_alpha"], False),
    "premultiplied": (["one", "add", "one_minus_src_alpha"], True),
    "additive": (["src_alpha", "add", "one"], False),
    "multiply": (["dst_color", "add", "one_minus_src_alpha"], True),
    "screen": (["one", "add", "one_minus_src_color"], True),
    "lighten": (["one", "max", "one"], True),
}


class _Builder:
    def __init__(self, dice: Dice, case: Case) -> None:
        self._dice = dice
        self._case = case
        self._stage = stage = Stage(dice, case, dice.pick([10, 40]), may_be_far=False)
        textures = RecordedTextures(dice, case)
        self._frame = Frame(case, stage, textures)
        self._pieces = pieces = Pieces(dice, case, stage, textures)
        self._solids = stage.solids()[:4]
        self._transform = pieces.maybe("THROUGH_WORLD", 0.5)
        self._vertex = {each.name: pieces.vertex(each) | self._transform for each in self._solids}
        self._camera = stage.view_projection()
        self._sky = colors.sky_color(dice)
        self._eye = Piece(uniforms={"camera_position": stage.eye})
        self._lighting = pieces.lighting(self._sky) | self._eye
        self._light_format = dice.weighted(_LIGHT_FORMATS)
        self._hero_codes: colors.Codes = []

    def build(self) -> None:
        dice, frame, stage = self._dice, self._frame, self._stage
        self._case.features.add(self._light_format)
        outlined = self._uses("stencil", 0.35)
        depth_formats = (["d24_unorm_s8_uint", "d32_sfloat_s8_uint"] if outlined
                         else ["x8_d24_unorm_pack32", "d32_sfloat"])
        frame.add_image("depth", dice.pick(depth_formats), samples=stage.samples)
        frame.add_image("light", self._light_format)
        if self._uses("shadow", 0.55):
            self._add_shadow_map()
        depth: Json = {"image": "depth", "clear": 1} | ({"clear_stencil": 0} if outlined else {})
        if stage.samples == 1 and self._uses("deferred", 0.5):
            surfaces = self._add_deferred(depth)
        else:
            surfaces = self._add_forward(depth)
        if outlined:
            self._add_outline(surfaces)
        if dice.chance(0.6):
            self._add_sprites()
        self._add_finish()
        self._add_regressions(frame.finish("screen"))

    def _uses(self, feature: str, probability: float) -> bool:
        used = self._dice.chance(probability)
        if used:
            self._case.features.add(feature)
        return used

    def _depth_draws(self, view_projection: Matrix) -> list[Json]:
        return [self._frame.mesh_draw(prop, view_projection, self._vertex[prop.name],
                                      "depth.frag", Piece()) for prop in self._solids]

    def _surface_draws(self, fragment: str, shared: Piece, may_discard: bool) -> list[Json]:
        draws = []
        for prop in self._solids:
            surface, codes = self._pieces.surface(prop, may_discard)
            if prop is self._stage.hero:
                self._hero_codes = codes
            draws.append(self._frame.mesh_draw(prop, self._camera, self._vertex[prop.name],
                                               fragment, shared | surface))
        return draws

    def _add_shadow_map(self) -> None:
        dice, frame = self._dice, self._frame
        reach = dice.between(4, 7)
        axes = view_axes(scaled(self._stage.to_sun, -1), UP)
        box: Matrix = [[1 / reach, 0, 0, 0], [0, 1 / reach, 0, 0],
                       [0, 0, -1 / 12, 0], [0, 0, 0, 1]]
        sun = product(box, view_matrix(axes, [0, 0, 0]))
        taps = dice.whole(1, 3)
        bias = {"depth_bias": {"constant": dice.pick([1, 4]), "slope": taps + 0.5}}
        frame.images["shadow"] = {
            "format": dice.pick(["d16_unorm", "x8_d24_unorm_pack32", "d32_sfloat"]),
            "size": [dice.pick([256, 512])] * 2}
        frame.passes.append({"name": "shadow", "depth": {"image": "shadow", "clear": 1},
                             "draws": [draw | bias for draw in self._depth_draws(sun)]})
        sampler = {"compare": "less_equal", "wrap": "clamp", "mip_filter": "none",
                   "filter": dice.pick(["linear", "linear", "nearest"])}
        self._lighting |= Piece({"SHADOW_TAPS": taps},
                                {"shadow_map": {"image": "shadow", "sampler": sampler},
                                 "sun_view_projection": flattened(sun, 8)})

    def _add_forward(self, depth: Json) -> list[Json]:
        """Returns the draws of the solids. The last pass is one that more can be drawn in."""
        frame, samples = self._frame, self._stage.samples
        prepass = self._uses("depth_prepass", 0.45)
        shared = (self._lighting | Piece(uniforms={"opacity": 1})
                  | self._pieces.maybe("MEDIUMP", 0.1))
        draws = self._surface_draws("forward.frag", shared, may_discard=not prepass)
        if prepass:
            frame.passes.append({"name": "prepass", "depth": depth,
                                 "draws": self._depth_draws(self._camera)})
            depth = {"image": "depth"}
            for draw in draws:
                draw |= {"depth_test": "equal", "depth_write": False}
        color: Json = {"image": "light", "clear": [*self._sky, 1]}
        if samples > 1:
            frame.add_image("samples", self._light_format, samples=samples)
            color |= {"image": "samples", "resolve": "light"}
        frame.passes.append({"name": "main", "colors": [color], "depth": depth, "draws": [*draws]})
        return draws

    def _add_deferred(self, depth: Json) -> list[Json]:
        """As _add_forward."""
        frame, stage = self._frame, self._stage
        frame.add_image("albedo", "r8g8b8a8_srgb")
        frame.add_image("normals", self._dice.pick(_NORMAL_FORMATS))
        draws = self._surface_draws("gbuffer.frag", self._eye, may_discard=True)
        x, y = stage.half_extent()
        rays = [scaled(axis, length) for axis, length in zip(stage.axes, (x, y, -1))]
        inputs = Piece(uniforms={
            "albedo_image": sampled("albedo"), "normal_image": sampled("normals"),
            "depth_image": {"image": "depth", "sampler": {"filter": "nearest"}},
            "ray_from_screen": flattened(rays), "near_far": [stage.near, stage.far]})
        frame.passes += [
            {"name": "gbuffer", "depth": depth, "draws": draws,
             "colors": [{"image": "albedo", "clear": [0, 0, 0, 1]},
                        {"image": "normals", "clear": [0.5, 1, 0.5, 0]}]},
            {"name": "lighting", "colors": ["light"],
             "draws": [frame.screen_draw("deferred.frag", self._lighting | inputs)]},
            {"name": "overlays", "colors": ["light"], "depth": "depth", "draws": []}]
        return draws

    def _add_outline(self, surfaces: list[Json]) -> None:
        """The hero marks the stencil, and a fatter one is drawn where it has not."""
        hero = self._stage.hero
        surfaces[self._solids.index(hero)]["stencil"] = {"reference": 1, "pass": "replace"}
        fatter = self._vertex[hero.name] | Piece({"INFLATE": self._dice.between(0.03, 0.08)})
        paint = Piece(uniforms={"paint": [1, self._dice.between(0.2, 0.8), 0.05, 1]})
        self._frame.passes[-1]["draws"].append(
            self._frame.mesh_draw(hero, self._camera, fatter, "sprite.frag", paint)
            | {"stencil": {"test": "not_equal", "reference": 1}, "depth_write": False})

    def _add_sprites(self) -> None:
        dice = self._dice
        for i in range(dice.whole(2, 5)):
            name = dice.pick(list(_BLENDS))
            self._case.features.add(name)
            factors, premultiplies = _BLENDS[name]
            paint = [*colors.linear(colors.surface_codes(dice, False)), dice.between(0.4, 0.9)]
            piece = Piece({"SOFT": 1} | ({"PREMULTIPLY": 1} if premultiplies else {}),
                          {"paint": paint})
            vertex = self._transform | Piece(uniforms={"tiling": [1, 1]})
            draw = self._frame.mesh_draw(self._stage.card(f"sprite{i}"), self._camera, vertex,
                                         "sprite.frag", piece)
            self._frame.passes[-1]["draws"].append(
                draw | {"blend": {"color": factors}, "depth_write": False})

    def _add_bloom(self) -> str:
        """Blurs at half the size, and perhaps again at a quarter. Returns the last image."""
        source, threshold = "light", self._dice.between(0.2, 0.6)
        for shrink in (2, 4)[:self._dice.whole(1, 2)]:
            across, up = shrink / self._stage.width, shrink / self._stage.height
            for axis, stride in (("x", [round(across, 8), 0]), ("y", [0, round(up, 8)])):
                name = f"blur_{axis}{shrink}"
                self._frame.add_image(name, self._light_format, shrink)
                piece = Piece(uniforms={"source": sampled(source), "stride": stride,
                                        "threshold": threshold})
                self._frame.passes.append({"name": name, "colors": [name],
                                           "draws": [self._frame.screen_draw("blur.frag", piece)]})
                source, threshold = name, 0
        return source

    def _add_finish(self) -> None:
        dice, frame, pieces = self._dice, self._frame, self._pieces
        piece = (Piece(uniforms={"source": sampled("light")}) | pieces.display()
                 | pieces.maybe("VIGNETTE", 0.3, dice.between(0.4, 1.2))
                 | pieces.maybe("SHADER_ENCODE", 0.5)
                 | pieces.maybe("MIP_GLOW", 0.25, dice.between(0.15, 0.4))
                 | pieces.maybe("BLOOM", 0.5, dice.between(0.3, 0.9)))
        if "MIP_GLOW" in piece.defines:
            frame.images["light"]["levels"] = 5
            frame.passes.append({"type": "mipmaps", "image": "light"})
        if "BLOOM" in piece.defines:
            piece.uniforms["glow"] = sampled(self._add_bloom())
        frame.add_image("screen",
                        "r8g8b8a8_unorm" if "SHADER_ENCODE" in piece.defines else "r8g8b8a8_srgb")
        frame.passes.append({"name": "finish", "colors": ["screen"],
                             "draws": [frame.screen_draw("finish.frag", piece)]})

    def _add_regressions(self, draws: list[tuple[str, Json]]) -> None:
        case, stage = self._case, self._stage
        for pointer, draw in draws:
            uniforms = draw["uniforms"]
            if "sun_color" in uniforms:
                case.regress("light", f"{pointer}/uniforms/sun_color", brighter_sun(self._lighting))
            if draw.get("name") != "hero":
                continue
            if "tint" in uniforms:
                case.regress("color", f"{pointer}/uniforms/tint",
                             colors.linear(colors.off_by_three(self._hero_codes)))
            if "depth_bias" not in draw:  # Its shadow stays where it was.
                moved = matrices(stage.moved_hero(), self._camera)
                for key in ("model", "model_view_projection"):
                    case.regress("move", f"{pointer}/uniforms/{key}", moved[key])
        place, index = stage.lost_triangle()
        case.regress("triangle", f"/buffers/hero_indices/u16/{place}", index)
        if stage.samples > 1:
            case.regress("msaa_off", "/images/depth/samples", 1)
            case.regress("msaa_off", f"{self._frame.pointer_to('main')}/colors/0",
                         {"image": "light", "clear": [*self._sky, 1]})


def build(dice: Dice, case: Case) -> None:
    _Builder(dice, case).build()
