#version 450
in vec4 corner;
uniform mat4 model_view_projection;
void main() { gl_Position = model_view_projection * corner; }
