#version 140

in vec4 var_position;
in vec3 var_normal;
in vec4 var_light;
in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D tex0;
uniform fragment_constants {
    vec4 tint;
};

const float AMBIENT = 0.2;

void main() {
    vec3 surface = texture(tex0, var_texcoord0).rgb * tint.rgb * tint.a;
    float facing = max(dot(var_normal, normalize(var_light.xyz - var_position.xyz)), 0.0);
    color = vec4(surface * min(facing + AMBIENT, 1.0), 1.0);
}
