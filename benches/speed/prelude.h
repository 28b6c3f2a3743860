/* What the translated baselines call: strings without checks, and a linear congruential RND. */
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct { const char *p; int n; } View;
typedef struct { int n; char p[256]; } Text;

static char ring[8][256];
static unsigned turn, seed = 1, column;

static inline View join(View a, View b) {
    char *joined = ring[turn++ & 7];
    memcpy(joined, a.p, a.n);
    memcpy(joined + a.n, b.p, b.n);
    return (View){joined, a.n + b.n};
}

static inline View CHR_(int code) {
    char *one = ring[turn++ & 7];
    *one = code;
    return (View){one, 1};
}

static inline View MID_(View s, int first, int n) {
    int skip = first > s.n ? s.n : first - 1;
    return (View){s.p + skip, n < s.n - skip ? n : s.n - skip};
}

static inline int compare(View a, View b) {
    int order = memcmp(a.p, b.p, a.n < b.n ? a.n : b.n);
    return order ? order : a.n - b.n;
}

static inline View LEFT_(View s, int n) { return MID_(s, 1, n); }
static inline View get(Text *text) { return (View){text->p, text->n}; }
static inline void set(Text *text, View s) { memmove(text->p, s.p, s.n); text->n = s.n; }
static inline float RND(float x) { seed = seed * 1664525 + 1013904223; return (seed >> 8) * 0x1p-24f; }
static void put(View s) { column += fwrite_unlocked(s.p, 1, s.n, stdout); }
static void tab(int to) { for (; column < to; column++) putchar_unlocked(' '); }

#define LEN(s) (float)(s).n
#define ASC(s) (float)(s).p[0]
#define INT floorf
#define SQR sqrtf
#define SIN sinf
#define COS cosf
#define EXP expf
#define LOG logf
#define ABS fabsf
