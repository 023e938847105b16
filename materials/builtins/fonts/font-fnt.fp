#version 140

in vec2 var_texcoord0;
in vec4 var_face_color;
out vec4 color;

uniform sampler2D texture_sampler;

void main() {
    color = texture(texture_sampler, var_texcoord0) * var_face_color;
}
