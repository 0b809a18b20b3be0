/* The virtual clock: time moves only in `wait`. You need not edit this file. */
#ifndef CLOCK_H
#define CLOCK_H

#include <stdbool.h>
#include <stdint.h>

/* Starts the timer `id`, or restarts it. `expire` may start and cancel timers, its own too. */
void clock_start(int64_t id, int64_t ms, void (*expire)(int64_t id));
void clock_cancel(int64_t id);
bool clock_running(int64_t id);
/* Milliseconds since the last reset. */
int64_t clock_now(void);

void clock_reset(void);
void clock_advance(int64_t ms);

#endif
