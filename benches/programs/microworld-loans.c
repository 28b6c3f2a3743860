/* The baseline for microworld-loans.bas: hardware floats. */
#include <math.h>
#include <stdio.h>

static float paid[11];

int main(void) {
    int repeats;
    float balance = 0, total = 0;
    if (scanf("%d", &repeats) != 1) return 1;
    while (repeats--) {
        for (int rate = 1; rate <= 10; rate++) {
            balance = 5000, paid[rate] = 0;
            for (int month = 1; month <= 48; month++) {
                float interest = truncf(balance * rate / 12 + .5f) / 100;
                balance = balance + interest - 125, paid[rate] += interest;
            }
        }
        total += paid[10] / 1000;
    }
    printf("%g %g %g %g\n", paid[1], paid[10], balance, total);
}
