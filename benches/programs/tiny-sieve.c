/* The baseline for tiny-sieve.bas: machine integers, and no checks. */
#include <stdio.h>

static int is_prime[2501];

int main(void) {
    int repeats, count = 0, sum = 0, total = 0;
    if (scanf("%d", &repeats) != 1) return 1;
    while (repeats--) {
        count = sum = 0;
        for (int i = 2; i <= 2500; i++) is_prime[i] = 1;
        for (int i = 2; i <= 2500; i++) {
            if (!is_prime[i]) continue;
            count++;
            for (int k = i + i; k <= 2500; k += i) is_prime[k] = 0;
            for (int digits = i; digits > 0; digits /= 10) sum += digits % 10;
        }
        total = (total + count) % 1000;
    }
    printf("%d %d %d\n", count, sum, total);
}
