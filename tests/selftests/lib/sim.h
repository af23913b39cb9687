/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Simulated ports with a known line, for the selftests and the benchmarks. */
#ifndef SELFTESTS_SIM_H
#define SELFTESTS_SIM_H

#include "support.h"

/* A line of rx_log or tx_log */
struct burst {
	uint64_t offset;
	uint64_t size;
	int64_t start_ns;
	int64_t utc_ns;
};

/* 8N1, batched by a USB timer if @timer_us is not 0, or else by a FIFO */
struct navtty_line sim_line(uint32_t baud, uint32_t fifo_trigger, uint32_t timer_us);

/* Load both modules afresh. */
void reload_sim(void);

int open_sim_file(int index, const char *name, int flags);

/* Make the chip of /dev/ttySIM@index batch as @line says, and open it at that rate. */
int open_sim(int index, const struct navtty_line *line);

/* The same, attached and told of its batching. The port's wire is rx_at. */
void attach_sim_line(struct port *port, int index, const struct navtty_line *line);

/* Start the receiver of a port: a pulse, and a ZDA after it. */
void start_receiver(int index);

void send_at(int rx_at, int64_t start_ns, const char *text);

/* Take up to @capacity lines from a log, and return how many there were. */
size_t read_bursts(int index, const char *log, struct burst *bursts, size_t capacity);

#endif /* SELFTESTS_SIM_H */
