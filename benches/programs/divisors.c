/* The baseline for divisors.bas: machine integers, and no checks. */
#include <stdio.h>

static int sums[1001];

int main(void) {
    int repeats, total = 0;
    if (scanf("%d", &repeats) != 1) return 1;
    while (repeats--) {
        for (int i = 1; i <= 1000; i++) sums[i] = 0;
        for (int i = 1; i <= 500; i++)
            for (int j = i + i; j <= 1000; j += i) sums[j] += i;
        for (int i = 2; i <= 1000; i++) {
            int a = sums[i], b = i;
            do {
                int c = a % b;
                a = b, b = c;
            } while (b > 0);
            total = (total * 3 + a) % 1009;
        }
    }
    printf("%d\n", total);
}
