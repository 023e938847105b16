#version 140

in vec3 var_normal;
in vec3 var_to_eye;
out vec4 color;

uniform constants {
    vec4 heat;
};

void main() {
    float facing = max(dot(normalize(var_normal), normalize(var_to_eye)), 0.0);
    float scanline = 0.85 + 0.15 * mod(floor(gl_FragCoord.y / 2.0), 2.0);
    color = vec4(vec3(0.2, 0.9, 0.3) * (0.08 + 0.6 * facing + heat.x) * scanline + heat.x * 0.3, 1.0);
}
