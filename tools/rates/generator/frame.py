"""Writes the JSON of a recording, as an OpenGL engine's calls would leave it."""

from .case import Case, Json
from .pieces import Piece, add_shader
from .stage import Prop, Stage
from .textures import RecordedTextures
from .vectors import Matrix, flattened, product

_ATTRIBUTES = {"position": ("positions", "r32g32b32_sfloat"),
               "normal": ("normals", "r32g32b32_sfloat"),
               "tangent": ("tangents", "r32g32b32a32_sfloat"),
               "uv": ("uvs", "r32g32_sfloat")}


def matrices(prop: Prop, view_projection: Matrix) -> Json:
    return {"model": flattened(prop.matrix()), "normal_matrix": flattened(prop.turn),
            "view_projection": flattened(view_projection, 8),
            "model_view_projection": flattened(product(view_projection, prop.matrix()), 8)}


def sampled(image: str) -> Json:
    return {"image": image, "sampler": {"wrap": "clamp"}}


class Frame:
    def __init__(self, case: Case, stage: Stage, textures: RecordedTextures) -> None:
        self._case = case
        self._stage = stage
        self._textures = textures
        self._shaders: Json = {}
        self._buffers: Json = {}
        self.images: Json = {}
        self.passes: list[Json] = []

    def add_image(self, name: str, texel_format: str, shrink: int = 1, **keys: object) -> None:
        size = [self._stage.width // shrink, self._stage.height // shrink]
        self.images[name] = {"format": texel_format, "size": size, **keys}

    def screen_draw(self, fragment: str, piece: Piece) -> Json:
        return {"vertex": self._shader("screen.vert", {}),
                "fragment": self._shader(fragment, piece.defines), "count": 3,
                "uniforms": piece.uniforms}

    def mesh_draw(self, prop: Prop, view_projection: Matrix, vertex: Piece, fragment: str,
                  piece: Piece) -> Json:
        self._buffers[f"{prop.name}_indices"] = {"u16": prop.mesh["indices"]}
        for key, _ in _ATTRIBUTES.values():
            self._buffers[f"{prop.name}_{key}"] = {"f32": flattened(prop.mesh[key])}
        return {
            "name": prop.name, "vertex": self._shader("mesh.vert", vertex.defines),
            "fragment": self._shader(fragment, piece.defines),
            "indices": {"buffer": f"{prop.name}_indices", "format": "u16"},
            "attributes": {name: {"buffer": f"{prop.name}_{key}", "format": texel_format}
                           for name, (key, texel_format) in _ATTRIBUTES.items()},
            "uniforms": matrices(prop, view_projection) | vertex.uniforms | piece.uniforms,
            # The first row is the picture's bottom one, so windings are mirrored.
            "clip_depth": "minus_one_to_one", "front_face": "clockwise",
            "cull": "none" if prop.two_sided else "back", "depth_test": "less", "depth_write": True}

    def finish(self, output: str) -> list[tuple[str, Json]]:
        """Returns each draw with its pointer."""
        passes = self._textures.passes + self.passes
        self._case.scene_file = "frame.json"
        self._case.set_document({
            "version": 1, "images": self._textures.images | self.images,
            "samplers": self._textures.samplers, "shaders": self._shaders, "passes": passes,
            "output": {"image": output, "flip_y": True, "alpha": "none"},
            "buffers": self._buffers})
        return [(f"/passes/{i}/draws/{j}", draw) for i, each in enumerate(passes)
                for j, draw in enumerate(each.get("draws", []))]

    def pointer_to(self, pass_name: str) -> str:
        """It holds once every texture has been asked for."""
        names = [each.get("name") for each in self._textures.passes + self.passes]
        return f"/passes/{names.index(pass_name)}"

    def _shader(self, file: str, defines: Json) -> str:
        name = " ".join([file, *(f"{key}={value}" for key, value in defines.items())])
        self._shaders[name] = {"file": add_shader(self._case, file), "defines": defines}
        return name
