#version 140

#include "/builtins/fonts/layers.glsl"

void main() {
    color = layered(texture(texture_sampler, var_texcoord0).rgb);
}
