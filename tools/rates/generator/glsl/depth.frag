#version 300 es
// For passes that draw depth alone. OpenGL ES has no program without a fragment stage.

void main() {}
