/* The baseline for annuity.bas: hardware doubles. */
#include <stdio.h>

int main(void) {
    int repeats;
    double a = 0, d = 0, e = 0;
    if (scanf("%d", &repeats) != 1) return 1;
    for (int r = 1; r <= repeats; r++) {
        /* Volatile, or the compiler works the power out once for all repeats. */
        volatile double rate = .0725 / 12;
        double b = 100000 + r, h = rate, g = 1;
        for (int month = 1; month <= 360; month++) g *= 1 + h;
        a = b * h * g / (g - 1);
        for (int month = 1; month <= 360; month++) {
            double c = b * h;
            b = b + c - a, d += c, e += c / (b + a);
        }
    }
    printf("%g %g %g\n", a, d, e);
}
