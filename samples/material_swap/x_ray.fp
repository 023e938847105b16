#version 140

in vec3 var_normal;
in vec3 var_to_eye;
out vec4 color;

void main() {
    float edge = 1.0 - abs(dot(normalize(var_normal), normalize(var_to_eye)));
    color = vec4(vec3(1.0, 0.25, 0.2) * (0.35 + edge), 1.0);
}
