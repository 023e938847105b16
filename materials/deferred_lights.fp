#version 140

// deferred.render_script sends this many in one pass.
#define LIGHTS 32

in vec2 var_texcoord0;
out vec4 color;

uniform sampler2D albedos;
uniform sampler2D normals;
uniform sampler2D positions;
uniform fragment_constants {
    // Its w is 1 in the first pass, which adds the glow too.
    vec4 ambient;
    // Each w is how far the light reaches.
    vec4 light_positions[LIGHTS];
    vec4 light_colors[LIGHTS];
};

void main() {
    vec4 normal = texture(normals, var_texcoord0), position = texture(positions, var_texcoord0);
    if (position.w == 0.0) {
        discard;
    }
    vec3 light = (ambient.rgb + normal.w) * ambient.w;
    for (int index = 0; index < LIGHTS; index++) {
        vec3 to_light = light_positions[index].xyz - position.xyz;
        float apart = max(length(to_light), 1e-4);
        float nearness = max(1.0 - apart / max(light_positions[index].w, 1e-4), 0.0);
        light += light_colors[index].rgb * nearness * nearness * max(dot(normal.xyz, to_light) / apart, 0.0);
    }
    color = vec4(texture(albedos, var_texcoord0).rgb * light, 1.0);
}
