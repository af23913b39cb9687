// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Usage, in a guest: timing BAUD TRIGGER TIMER_US
 * Sends telegrams to four simulated ports under load, and prints a line for each:
 *   WAY STAMP_ERROR_NS STAMP_UNCERTAINTY_NS CLOCK_STATE UTC_ERROR_NS UTC_UNCERTAINTY_NS
 * and "pulses N" for the lock. timing.py judges them.
 */
#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "core/stamps.h"
#include "guest.h"

#define FRAME_SIZE	(sizeof(HDT) - 1)
#define FRAMES_MAX	2000
#define FRAMES_LATE	100
#define BUSY_LOOPS	6
#define LISTING_LOOPS	2
#define HOLDOVER_S	600

/* Each has the port of its number, and the receiver has the next. */
enum way { INTERRUPT, WORKER, REALTIME_READ, PLAIN_READ, WAYS };

static const char *const names[WAYS] = { "interrupt", "worker", "realtime", "plain" };

static struct navtty_line line;
static struct port ports[WAYS + 1];
static struct navtty_record_header (*stamped)[FRAMES_MAX];
static pid_t load[BUSY_LOOPS + LISTING_LOOPS];

static void start_load(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(load); i++) {
		load[i] = spawn();
		if (load[i])
			continue;
		must(!setpgid(0, 0) && freopen("/dev/null", "w", stdout));
		for (;;)
			if (i < LISTING_LOOPS)
				run("ls -R /sys/devices");
	}
}

static void stop_load(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(load); i++)
		must(!kill(-load[i], SIGKILL) && waitpid(load[i], NULL, 0) == load[i]);
}

/* Uneven periods sample every phase of the scheduler's tick, and of the USB timer. */
static void schedule(enum way way, int count, int64_t start_ns)
{
	int64_t period_ns = (line.baud < 38400 ? 25 : 10) * MILLISECOND_NS;

	start_ns += way * period_ns / WAYS;
	for (int i = 0; i < count; i++) {
		/* Every fourth follows the one before it with no pause. */
		int slot = i % 4 == 3 ? i - 1 : i;

		send_at(ports[way].wire, start_ns + slot * period_ns +
			(slot == i ? lrand48() % (period_ns / 6) : 0), HDT);
	}
}

static void read_records(enum way way, int count)
{
	for (int i = 0; i < count; i++) {
		const struct navtty_record_header *record = next_data(&ports[way].reader);

		must(has_raw(record, HDT));
		must(record->stamp_source == (way == WORKER ? NAVTTY_STAMP_WORKER :
							      NAVTTY_STAMP_INTERRUPT));
		stamped[way][i] = *record;
	}
}

/* What a careful program can do without the module, with the same arithmetic */
static void read_tty(enum way way, int count)
{
	static struct nt_stamps stamps;
	struct sched_param top = { .sched_priority = 99 };
	uint64_t end = 0;
	char bytes[4096];

	must(!mlockall(MCL_CURRENT));
	must(way != REALTIME_READ || !sched_setscheduler(0, SCHED_FIFO, &top));
	nt_stamps_init(&stamps);
	nt_stamps_set_line(&stamps, &line, 0);
	for (int i = 0; i < count; i++) {
		struct navtty_record_header *header = &stamped[way][i];

		header->stream_offset = i * FRAME_SIZE;
		header->raw_size = FRAME_SIZE;
		while (end < header->stream_offset + FRAME_SIZE) {
			ssize_t size = read(ports[way].tty, bytes, sizeof(bytes));
			int64_t time_ns = now_ns();

			must(size > 0);
			end += size;
			nt_stamps_add(&stamps, end, time_ns, NAVTTY_STAMP_USER);
		}
		nt_stamps_to_header(&stamps, header->stream_offset, header);
	}
}

static void measure(enum way ways, int count)
{
	int64_t start_ns = now_ns() + SECOND_NS;
	pid_t readers[WAYS];

	for (enum way way = 0; way < ways; way++) {
		schedule(way, count, start_ns);
		readers[way] = spawn();
		if (!readers[way]) {
			(way <= WORKER ? read_records : read_tty)(way, count);
			_exit(EXIT_SUCCESS);
		}
	}
	start_load();
	must(now_ns() < start_ns);
	for (enum way way = 0; way < ways; way++)
		must(!exit_status(readers[way]));
	stop_load();
}

static void print(enum way way, const char *name, int count)
{
	static struct burst truth[FRAMES_MAX];

	must(read_bursts(way, "rx_log", truth, FRAMES_MAX) == (size_t)count);
	for (int i = 0; i < count; i++) {
		const struct navtty_record_header *header = &stamped[way][i];

		must(header->stream_offset == truth[i].offset);
		printf("%s %lld %u %u %lld %u\n", name, header->stamp_ns - truth[i].start_ns,
		       header->stamp_uncertainty_ns, header->clock_state,
		       header->utc_ns - truth[i].utc_ns, header->utc_uncertainty_ns);
	}
}

static void print_pulses_to_lock(void)
{
	const struct navtty_record_header *record;
	const struct navtty_clock_status *status;

	do {
		record = next_of_type(&ports[WAYS].reader, NAVTTY_RECORD_CLOCK);
		status = navtty_event(record);
	} while (status->state != NAVTTY_CLOCK_LOCKED);
	printf("pulses %u\n", status->pulses + status->glitches);
}

int main(int argc, char **argv)
{
	int count;

	must(argc == 4);
	line = sim_line(strtoul(argv[1], NULL, 10), strtoul(argv[2], NULL, 10),
			strtoul(argv[3], NULL, 10));
	count = line.baud < 38400 ? FRAMES_MAX / 2 : FRAMES_MAX;
	stamped = mmap(NULL, WAYS * sizeof(*stamped), PROT_READ | PROT_WRITE,
		       MAP_SHARED | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
	must(stamped != MAP_FAILED);

	/* An idle guest's time races while it waits for a page from the host. */
	must(!mlockall(MCL_CURRENT));
	reload_sim();
	write_file(SIM_FILES "drift_ppb", "50000");
	for (int i = 0; i <= WAYS; i++) {
		if (i == REALTIME_READ || i == PLAIN_READ) {
			ports[i].tty = open_sim(i, &line);
			ports[i].wire = open_sim_file(i, "rx_at", O_WRONLY);
		} else {
			attach_sim_line(&ports[i], i, &line);
		}
	}
	must(!set_number(ports[WORKER].number, NAVTTY_A_INTERRUPT_STAMPS, 0)->error);

	start_receiver(WAYS);
	measure(WAYS, count);
	set_sim(WAYS, "pulse_width_us", 0);
	for (enum way way = 0; way < WAYS; way++)
		print(way, names[way], count);
	print_pulses_to_lock();

	sleep_until(now_ns() + HOLDOVER_S * SECOND_NS);
	measure(INTERRUPT + 1, FRAMES_LATE);
	print(INTERRUPT, "holdover", FRAMES_LATE);
	return EXIT_SUCCESS;
}
