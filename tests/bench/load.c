// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Usage, in a guest: load SECONDS
 * Fills 16 simulated ports at 921,600 baud. Four readers of each compare every
 * byte with what was sent, and one of them is stopped for a while.
 */
#include <signal.h>
#include <sys/mman.h>

#include "core/base.h"
#include "guest.h"

#define PORTS		16
#define READERS		4
#define BAUD		921600
#define BYTES_PER_S	92160

/* A multiport card that is made for this rate, such as one with 16C950s */
#define FIFO_SIZE	128
#define FIFO_TRIGGER	64

#define CYCLE_MAX	(1 << 19)
#define WRITE_SIZE	16384
#define READ_SIZE	65536
#define READ_PERIOD_US	20000

/* What a port sends, over and over. No two of its sentences are alike. */
struct cycle {
	size_t size;
	char bytes[CYCLE_MAX];
};

struct tally {
	uint64_t offset;
	uint64_t sequence;
	uint64_t frames;
	uint64_t lost_bytes;
	uint64_t losses;
	uint64_t wrong;		/* records that are not the next sound frame */
};

static struct cycle cycles[PORTS];
static struct port ports[PORTS];
static uint64_t totals[PORTS];
static struct tally (*tallies)[READERS];

static void add_sentence(struct cycle *cycle, const char *body)
{
	unsigned int sum = 0;

	for (const char *at = body; *at; at++)
		sum ^= (uint8_t)*at;
	cycle->size += snprintf(cycle->bytes + cycle->size, CYCLE_MAX - cycle->size, "$%s*%02X\r\n",
				body, sum);
}

static void make_cycle(struct cycle *cycle, int port)
{
	char body[128];

	for (int i = 0; cycle->size < CYCLE_MAX - 2 * sizeof(body); i++) {
		snprintf(body, sizeof(body), "GPGGA,120000.00,50%02d.%05d,N,%s", port, i,
			 "00407.12345,W,4,12,0.8,12.34,M,51.20,M,1,0001");
		add_sentence(cycle, body);
		snprintf(body, sizeof(body), "GPVTG,%d.%02d,T,,M,%d.0,N,,K,D", i / 100, i % 100,
			 port);
		add_sentence(cycle, body);
	}
}

/* Whole sentences that fill the time */
static uint64_t find_total(const struct cycle *cycle, int seconds)
{
	uint64_t total = (uint64_t)seconds * BYTES_PER_S;

	while (cycle->bytes[total % cycle->size] != '$')
		total++;
	return total;
}

static void check(int port, struct tally *tally, const struct navtty_record_header *record)
{
	const struct cycle *cycle = &cycles[port];
	size_t at = tally->offset % cycle->size;

	tally->wrong += record->sequence != tally->sequence ||
			record->stream_offset != tally->offset;
	if (record->type == NAVTTY_RECORD_LOSS) {
		const struct navtty_loss *loss = navtty_event(record);

		tally->losses++;
		tally->lost_bytes += loss->bytes;
		tally->offset += loss->bytes;
		tally->sequence += loss->records;
		return;
	}
	tally->wrong += record->type != NAVTTY_RECORD_FRAME || !record->value_count ||
			at + record->raw_size > cycle->size ||
			memcmp(navtty_raw(record), cycle->bytes + at, record->raw_size) != 0;
	tally->offset += record->raw_size;
	tally->sequence++;
	tally->frames++;
}

static void read_port(int port, int fd, struct tally *tally)
{
	static uint64_t buffer[READ_SIZE / sizeof(uint64_t)];

	while (tally->offset < totals[port] && poll_for(fd, POLLIN, PATIENCE_MS)) {
		ssize_t size = read(fd, buffer, sizeof(buffer));
		const struct navtty_record_header *record;

		must(size > 0);
		for (ssize_t at = 0; at < size; at += record->size) {
			record = (const void *)((const char *)buffer + at);
			if (!tally->frames)
				tally->sequence = record->sequence;
			check(port, tally, record);
		}
		usleep(READ_PERIOD_US);
	}
}

static void write_port(int port)
{
	const struct cycle *cycle = &cycles[port];
	int wire = open_sim_file(port, "rx", O_WRONLY);

	for (uint64_t sent = 0; sent < totals[port];) {
		size_t at = sent % cycle->size;
		size_t size = min(min(cycle->size - at, (size_t)WRITE_SIZE), totals[port] - sent);

		write_all(wire, cycle->bytes + at, size);
		sent += size;
	}
}

static pid_t start_reader(int port, int index)
{
	static struct reader reader;
	pid_t child;

	open_reader(&reader, ports[port].number);
	child = spawn();
	if (!child) {
		read_port(port, reader.fd, &tallies[port][index]);
		_exit(EXIT_SUCCESS);
	}
	close(reader.fd);
	return child;
}

static pid_t start_writer(int port)
{
	pid_t child = spawn();

	if (!child) {
		write_port(port);
		_exit(EXIT_SUCCESS);
	}
	return child;
}

static void exchange(int seconds)
{
	pid_t children[PORTS * (READERS + 1)];
	size_t count = 0;

	for (int port = 0; port < PORTS; port++)
		for (int index = 0; index < READERS; index++)
			children[count++] = start_reader(port, index);
	for (int port = 0; port < PORTS; port++)
		children[count++] = start_writer(port);

	sleep_until(now_ns() + seconds * SECOND_NS / 4);
	must(!kill(children[0], SIGSTOP));
	sleep_until(now_ns() + seconds * SECOND_NS / 2);
	must(!kill(children[0], SIGCONT));
	while (count--)
		must(!exit_status(children[count]));
}

/* By the simulator's log: how much of its time the emptiest wire was busy */
static double least_fill_percent(void)
{
	static struct burst bursts[2048];
	double least = 100;

	for (int port = 0; port < PORTS; port++) {
		size_t count = read_bursts(port, "rx_log", bursts, ARRAY_SIZE(bursts));

		must(count > 1);
		least = min(least, 100.0 * (bursts[count - 1].offset - bursts[0].offset) /
				   BYTES_PER_S * SECOND_NS /
				   (bursts[count - 1].start_ns - bursts[0].start_ns));
	}
	return least;
}

static bool report(int seconds, double busy_percent)
{
	const struct tally *stopped = &tallies[0][0];
	uint64_t bytes = 0, frames = 0, faults = 0;
	double fill = least_fill_percent();
	bool met = true;

	for (int port = 0; port < PORTS; port++) {
		bytes += totals[port];
		frames += tallies[port][1].frames;
		for (int index = !port; index < READERS; index++) {
			const struct tally *tally = &tallies[port][index];

			faults += tally->wrong + tally->losses + (tally->offset != totals[port]);
		}
	}
	printf("%d ports at %d baud, %d readers each, %d s: %llu bytes, %llu frames, CPU %.0f %%\n",
	       PORTS, BAUD, READERS, seconds, (u64)bytes, (u64)frames, busy_percent);
	met &= verdict(fill > 99.9, "the emptiest wire was %.2f %% full", fill);
	met &= verdict(!faults, "%d running readers: %llu records lost, changed or out of order",
		       PORTS * READERS - 1, (u64)faults);
	met &= verdict(stopped->losses && !stopped->wrong && stopped->offset == totals[0],
		       "the stopped reader: %llu bytes in %llu loss records, %llu discrepancies",
		       (u64)stopped->lost_bytes, (u64)stopped->losses, (u64)stopped->wrong);
	return met;
}

int main(int argc, char **argv)
{
	struct navtty_line line = sim_line(BAUD, FIFO_TRIGGER, 0);
	int seconds = argc == 2 ? (int)strtol(argv[1], NULL, 10) : 0;
	int64_t start_ns, busy_before_ns;

	must(seconds > 0);
	tallies = mmap(NULL, PORTS * sizeof(*tallies), PROT_READ | PROT_WRITE,
		       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	must(tallies != MAP_FAILED);
	reload_sim();
	for (int port = 0; port < PORTS; port++) {
		make_cycle(&cycles[port], port);
		totals[port] = find_total(&cycles[port], seconds);
		set_sim(port, "fifo_size", FIFO_SIZE);
		attach_sim_line(&ports[port], port, &line);
	}

	start_ns = now_ns();
	busy_before_ns = busy_ns();
	exchange(seconds);
	return !report(seconds, 100.0 * (busy_ns() - busy_before_ns) / (now_ns() - start_ns));
}
