#version 140

out vec4 color;

uniform fragment_constants {
    vec4 outline_color;
};

void main() {
    color = outline_color;
}
