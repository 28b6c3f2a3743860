/* The baseline for scelbal-orbit.bas: hardware floats. */
#include <math.h>
#include <stdio.h>

int main(void) {
    int repeats;
    float x = 0, y = 0, total = 0;
    if (scanf("%d", &repeats) != 1) return 1;
    while (repeats--) {
        float u = 0, v = 1.1f;
        x = 1, y = 0;
        for (int i = 1; i <= 100; i++) {
            float s = x * x + y * y, f = .05f / (s * sqrtf(s));
            u -= x * f, v -= y * f;
            x += u * .05f, y += v * .05f;
        }
        total += x;
    }
    printf("%g %g %g\n", x, y, total);
}
