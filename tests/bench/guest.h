/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the benchmarks in the guest share. */
#ifndef BENCH_GUEST_H
#define BENCH_GUEST_H

#include "../selftests/lib/sim.h"

/* Print a line that ends in "met" or "missed", and return @met. */
bool verdict(bool met, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* How long the guest's one CPU has not been idle, interrupts included, to 10 ms */
int64_t busy_ns(void);

/* Returns 0 in the child, as fork() does. */
pid_t spawn(void);

#endif /* BENCH_GUEST_H */
