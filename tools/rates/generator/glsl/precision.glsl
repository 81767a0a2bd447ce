// The default precisions of a fragment shader. What must stay highp says so itself.

#ifdef MEDIUMP
precision mediump float;
precision mediump sampler2D;
#else
precision highp float;
precision highp sampler2D;
#endif
precision highp int;
precision highp sampler2DShadow;
