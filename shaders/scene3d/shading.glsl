// How a scene pass lights the obstacles and the slice. volume/shading.glsl and surface/shading.glsl each define these.

// The light that leaves a point of an obstacle against `direction`. A shadow ray starts `clearance` off the surface.
vec3 shade_obstacle(vec3 point, vec3 normal, vec3 direction, vec4 paint, float clearance);

// What is left of a surface's light at the camera, with the light of whatever lies between.
vec3 seen_from_camera(vec3 light, vec3 direction, float distance);
