/* The virtual clock: time moves only in `wait`. You need not edit this file. */
#include "clock.h"

#include <stdlib.h>
#include <string.h>

#include "loop.h"

struct timer {
    int64_t id, due;
    void (*expire)(int64_t id);
};

/* Kept in the order of starting, which breaks ties. */
static struct timer *timers;
static size_t count, room;
static int64_t now;

static size_t place_of(int64_t id) {
    size_t at = 0;
    while (at < count && timers[at].id != id) at++;
    return at;
}

void clock_cancel(int64_t id) {
    size_t at = place_of(id);
    if (at < count) memmove(timers + at, timers + at + 1, (--count - at) * sizeof *timers);
}

void clock_start(int64_t id, int64_t ms, void (*expire)(int64_t id)) {
    clock_cancel(id);
    if (count == room) {
        struct timer *more = realloc(timers, (2 * room + 8) * sizeof *timers);
        if (!more) fail("out of memory");
        timers = more;
        room = 2 * room + 8;
    }
    timers[count++] = (struct timer){id, now + (ms > 0 ? ms : 0), expire};
}

bool clock_running(int64_t id) { return place_of(id) < count; }

int64_t clock_now(void) { return now; }

void clock_reset(void) {
    count = 0;
    now = 0;
}

void clock_advance(int64_t ms) {
    const int64_t end = now + ms;
    while (count > 0) {
        struct timer first = timers[0];
        for (size_t at = 1; at < count; at++)
            if (timers[at].due < first.due) first = timers[at];
        if (first.due > end) break;
        clock_cancel(first.id);
        now = first.due;
        first.expire(first.id);
    }
    now = end;
}
