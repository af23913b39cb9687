// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Usage, in a guest: kernel_cost
 * What the module costs: CPU against the library's own path, other ttys, and memory.
 */
#include <linux/serial.h>
#include <linux/tty.h>
#include <navtty.h>
#include <sys/mman.h>
#include <sys/mount.h>

#include "guest.h"

#define GGA	"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n"
#define BAUD		115200
#define FRAMES		2500
#define TRACED_FRAMES	500
#define PERIOD_NS	(10 * MILLISECOND_NS)
#define PUSHES		100000
#define PROBE_MAX_SHARE	0.1
#define PORTS		16
#define MEMORY_MAX_KIB	512
#define TRACING		"/sys/kernel/tracing/"

/* Send frames at 100 Hz, and read each as far as its latitude. */
static void exchange(const char *name, const struct navtty_line *line, int wire)
{
	struct navtty_source *source = navtty_source_open(name, NULL);
	int64_t start_ns = now_ns() + SECOND_NS / 2;
	const struct navtty_record *record;
	int count = FRAMES;
	double lat_deg;
	pid_t sensor;

	must(source);
	/* The library lowers the trigger when it opens a plain tty. */
	if (line->fifo_trigger)
		set_sim(0, "fifo_trigger", line->fifo_trigger);
	sensor = spawn();
	if (!sensor) {
		for (int i = 0; i < count; i++)
			send_at(wire, start_ns + i * PERIOD_NS, GGA);
		_exit(EXIT_SUCCESS);
	}
	while (count) {
		must(navtty_source_read(source, &record, PATIENCE_MS) == 1);
		count -= navtty_record_get(record, NAVTTY_Q_LAT_DEG, &lat_deg);
	}
	must(!exit_status(sensor));
	navtty_source_close(source);
}

/* The whole machine's, so that interrupts and workers count */
static double cpu_per_frame_us(const char *name, const struct navtty_line *line, int wire)
{
	int64_t before_ns = busy_ns();

	exchange(name, line, wire);
	return (double)(busy_ns() - before_ns) / 1000 / FRAMES;
}

static bool compare_cpu(const char *title, struct navtty_line line)
{
	static struct port port;
	double module_us, user_us;

	attach_sim_line(&port, 0, &line);
	module_us = cpu_per_frame_us("/dev/navtty0", &line, port.wire);
	must(!set_ldisc(port.tty, N_TTY));
	close_port(&port);

	port.wire = open_sim_file(0, "rx_at", O_WRONLY);
	user_us = cpu_per_frame_us(SIM_TTY ",115200", &line, port.wire);
	close(port.wire);
	return verdict(module_us <= user_us,
		       "CPU per frame, %s: module %.0f us, user space %.0f us, ratio %.2f", title,
		       module_us, user_us, module_us / user_us);
}

/* On a port that navtty does not have, and whose bytes nobody reads */
static double cpu_per_push_us(const char *parameters)
{
	static const char bytes[PUSHES / 10];
	struct navtty_line line = sim_line(BAUD / 2, 1, 0);
	int tty = open_sim(0, &line), wire = open_sim_file(0, "rx", O_WRONLY);
	struct serial_icounter_struct before, after;
	int64_t used_ns;

	must(!reload_module(parameters) && !set_ldisc(tty, N_NULL));
	/* The kernel optimises a probe a moment after it is set. */
	sleep_until(now_ns() + SECOND_NS);
	must(!ioctl(tty, TIOCGICOUNT, &before));
	used_ns = -busy_ns();
	for (size_t size = 0; size < PUSHES; size += sizeof(bytes))
		write_all(wire, bytes, sizeof(bytes));
	do {
		sleep_until(now_ns() + SECOND_NS);
		must(!ioctl(tty, TIOCGICOUNT, &after));
	} while (after.rx - before.rx < PUSHES);
	used_ns += busy_ns();
	must(!set_ldisc(tty, N_TTY) && !close(tty) && !close(wire));
	return (double)used_ns / 1000 / PUSHES;
}

static bool measure_probe(void)
{
	double without_us = cpu_per_push_us("interrupt_stamps=0");
	double cost_us = cpu_per_push_us("") - without_us;

	return verdict(cost_us <= PROBE_MAX_SHARE * without_us,
		       "The kprobe on another tty: %.1f us for an interrupt of %.1f us, %.1f %%",
		       cost_us, without_us, 100 * cost_us / without_us);
}

/* The sum of the numbers that follow @key, or the count of the lines that have it */
static long scan(const char *path, const char *key, bool count)
{
	FILE *file = fopen(path, "r");
	char line[256];
	long sum = 0;

	must(file);
	while (fgets(line, sizeof(line), file)) {
		const char *found = strstr(line, key);

		if (found)
			sum += count ? 1 : strtol(found + strlen(key), NULL, 10);
	}
	fclose(file);
	return sum;
}

static long kernel_memory_kib(void)
{
	write_file("/proc/sys/vm/stat_refresh", "1");
	return scan("/proc/meminfo", "VmallocUsed:", false) + scan("/proc/meminfo", "Slab:", false);
}

static bool measure_memory(void)
{
	struct navtty_line line = sim_line(BAUD, 8, 0);
	int ttys[PORTS];
	long before_kib, kib;

	/* N_NULL keeps the saving of N_TTY's buffer out of the figure. */
	for (int i = 0; i < PORTS; i++) {
		ttys[i] = open_sim(i, &line);
		must(!set_ldisc(ttys[i], N_NULL));
	}
	before_kib = kernel_memory_kib();
	for (int i = 0; i < PORTS; i++)
		must(!set_ldisc(ttys[i], NAVTTY_LDISC));
	kib = (kernel_memory_kib() - before_kib) / PORTS;
	for (int i = 0; i < PORTS; i++)
		must(!set_ldisc(ttys[i], N_TTY) && !close(ttys[i]));
	return verdict(kib > 0 && kib <= MEMORY_MAX_KIB, "Kernel memory per port: %ld KiB", kib);
}

/* Stack frames of the module in the allocations that were traced since the last call */
static long take_traced_calls(void)
{
	long calls;

	write_file(TRACING "tracing_on", "0");
	must(!scan(TRACING "per_cpu/cpu0/stats", "overrun:", false));
	calls = scan(TRACING "trace", "[navtty]", true);
	close(open(TRACING "trace", O_WRONLY | O_TRUNC));
	write_file(TRACING "tracing_on", "1");
	return calls;
}

static bool count_allocations(void)
{
	struct navtty_line line = sim_line(BAUD, 8, 0);
	static struct port port;
	long at_attach, receiving;

	must(!mount("tracefs", TRACING, "tracefs", 0, NULL));
	write_file(TRACING "buffer_size_kb", "16384");
	write_file(TRACING "options/stacktrace", "1");
	write_file(TRACING "options/sym-offset", "1");
	write_file(TRACING "events/kmem/kmalloc/enable", "1");
	write_file(TRACING "events/kmem/kmem_cache_alloc/enable", "1");
	write_file(TRACING "events/kmem/mm_page_alloc/enable", "1");
	attach_sim_line(&port, 0, &line);
	at_attach = take_traced_calls();

	for (int i = 0; i < TRACED_FRAMES; i++)
		send_at(port.wire, 0, GGA);
	sleep_until(now_ns() + TRACED_FRAMES * PERIOD_NS);
	receiving = take_traced_calls();
	must(get_counter(port.number, NAVTTY_COUNTER_FRAMES) == TRACED_FRAMES);
	return verdict(at_attach && !receiving, "Allocations while receiving: %ld", receiving);
}

int main(void)
{
	bool met = true;

	/* An idle guest's time races while it waits for a page from the host. */
	must(!mlockall(MCL_CURRENT));
	reload_sim();
	met &= compare_cpu("FIFO trigger 1", sim_line(BAUD, 1, 0));
	met &= compare_cpu("FIFO trigger 8", sim_line(BAUD, 8, 0));
	met &= compare_cpu("USB timer 1 ms", sim_line(BAUD, 0, 1000));
	met &= compare_cpu("USB timer 16 ms", sim_line(BAUD, 0, 16000));
	met &= measure_probe();
	met &= measure_memory();
	met &= count_allocations();
	return !met;
}
