// The scene's light components. Whatever includes this has defined MAX_LIGHT_COUNT and declared `mat4 var_view`.

#define LIGHT_DIRECTIONAL 0
#define LIGHT_POINT 1
#define LIGHT_SPOT 2

// In world space.
struct Light {
    vec4 position;
    vec4 color;
    // w is the range.
    vec4 direction_range;
    // Its kind, its intensity, and the widths of its inner and outer cone in radians.
    vec4 params;
};

uniform LightBuffer {
    // The ambient lights' sum, and how many others there are.
    vec4 light_info;
    Light lights[MAX_LIGHT_COUNT];
};

vec3 world_to_view_point(vec3 point) {
    return (var_view * vec4(point, 1.0)).xyz;
}

vec3 world_to_view_dir(vec3 direction) {
    return normalize(mat3(var_view) * direction);
}

vec3 ambient_light() {
    return light_info.xyz;
}

// One light's share. The normal and the position are in view space.
vec3 diffuse_lambert(int index, vec3 view_normal, vec3 view_position) {
    Light light = lights[index];
    vec3 direction = world_to_view_dir(light.direction_range.xyz);
    vec3 to_light = -direction;
    float strength = light.params.y;
    if (int(light.params.x) != LIGHT_DIRECTIONAL) {
        vec3 offset = world_to_view_point(light.position.xyz) - view_position;
        float nearness = clamp(1.0 - length(offset) / light.direction_range.w, 0.0, 1.0);
        to_light = normalize(offset);
        strength *= nearness * nearness;
    }
    if (int(light.params.x) == LIGHT_SPOT) {
        strength *= smoothstep(cos(light.params.w / 2.0), cos(light.params.z / 2.0) + 1e-6, dot(-to_light, direction));
    }
    return light.color.rgb * strength * max(dot(view_normal, to_light), 0.0);
}

vec3 diffuse_lambert(vec3 view_normal, vec3 view_position) {
    vec3 sum = vec3(0.0);
    for (int index = 0; index < min(int(light_info.w), MAX_LIGHT_COUNT); ++index) {
        sum += diffuse_lambert(index, view_normal, view_position);
    }
    return sum;
}
