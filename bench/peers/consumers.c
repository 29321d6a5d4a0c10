/* The peer for the simulator: two consumers on one resource by Gillespie's direct method, one replicate at a time.

   cc -O2 consumers.c -lm -o consumers
   ./consumers SCALE PERCENT REPLICATES

   SCALE and PERCENT are the factors of the stage "consumers" in pipelines/stochastic.toml. Prints one line of JSON. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { RESOURCE_BIRTH, RESOURCE_EATEN, WEAKER_BIRTH, STRONGER_BIRTH, WEAKER_DEATH, STRONGER_DEATH, EVENT_KINDS };

static const double GROWTH = 1, EFFICIENCY = 0.02, WEAKER_MORTALITY = 0.2, UNTIL = 1000;

typedef struct {
    uint64_t a, b, c, d;
} Stream;

typedef struct {
    double resource, weaker, stronger;
    uint64_t events;
} Community;

static inline uint64_t rotate_left(uint64_t bits, int count) { return bits << count | bits >> (64 - count); }

/* xoshiro256++, as in Quadrat, scaled to lie strictly between 0 and 1. */
static inline double next_uniform(Stream *stream) {
    uint64_t bits = rotate_left(stream->a + stream->d, 23) + stream->a;
    uint64_t shifted = stream->b << 17;
    stream->c ^= stream->a;
    stream->d ^= stream->b;
    stream->b ^= stream->c;
    stream->a ^= stream->d;
    stream->c ^= shifted;
    stream->d = rotate_left(stream->d, 45);
    return ((int64_t)(bits >> 12) + 0.5) * 0x1p-52;
}

static Community simulate(double scale, double percent, Stream *stream) {
    const double capacity = 1000 * scale, attack = 0.04 / scale, stronger_mortality = WEAKER_MORTALITY * (1 - percent / 100);
    Community now = {capacity, 5 * scale, 5 * scale, 0};
    for (double time = 0; now.weaker > 0 && now.stronger > 0; now.events++) {
        const double intake = attack * now.resource;
        double up_to[EVENT_KINDS];
        up_to[RESOURCE_BIRTH] = GROWTH * now.resource * (1 - now.resource / capacity);
        up_to[RESOURCE_EATEN] = up_to[RESOURCE_BIRTH] + (1 - EFFICIENCY) * intake * (now.weaker + now.stronger);
        up_to[WEAKER_BIRTH] = up_to[RESOURCE_EATEN] + EFFICIENCY * intake * now.weaker;
        up_to[STRONGER_BIRTH] = up_to[WEAKER_BIRTH] + EFFICIENCY * intake * now.stronger;
        up_to[WEAKER_DEATH] = up_to[STRONGER_BIRTH] + WEAKER_MORTALITY * now.weaker;
        up_to[STRONGER_DEATH] = up_to[WEAKER_DEATH] + stronger_mortality * now.stronger;
        time -= log(next_uniform(stream)) / up_to[STRONGER_DEATH];
        if (time >= UNTIL) {
            break;
        }

        const double target = next_uniform(stream) * up_to[STRONGER_DEATH];
        if (target < up_to[RESOURCE_BIRTH]) {
            now.resource++;
        } else if (target < up_to[RESOURCE_EATEN]) {
            now.resource--;
        } else if (target < up_to[STRONGER_BIRTH]) {
            now.resource--;
            now.weaker += target < up_to[WEAKER_BIRTH];
            now.stronger += target >= up_to[WEAKER_BIRTH];
        } else {
            now.weaker -= target < up_to[WEAKER_DEATH];
            now.stronger -= target >= up_to[WEAKER_DEATH];
        }
    }

    return now;
}

int main(int argc, char **argv) {
    const long replicates = argc == 4 ? atol(argv[3]) : 0;
    if (replicates < 1) {
        fprintf(stderr, "Usage: %s SCALE PERCENT REPLICATES\n", argv[0]);
        return 2;
    }

    /* Any well-mixed words will do: these are the first hexadecimal digits of pi's fraction. */
    Stream stream = {0x243F6A8885A308D3, 0x13198A2E03707344, 0xA4093822299F31D0, 0x082EFA98EC4E6C89};
    double events = 0, stronger_wins = 0;
    const clock_t start = clock();
    for (long replicate = 0; replicate < replicates; replicate++) {
        const Community end = simulate(atof(argv[1]), atof(argv[2]), &stream);
        events += end.events;
        stronger_wins += end.weaker == 0;
    }

    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("{\"events\": %.0f, \"cpu_seconds\": %.4f, \"stronger_wins\": %.4f}\n", events, seconds, stronger_wins / replicates);
    return 0;
}
