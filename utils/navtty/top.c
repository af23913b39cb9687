// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "reading.h"
#include "top.h"

#define DEFAULT_DELAY_S		0.5
#define DEFAULT_LISTENING_S	3

/* One busy source must not hold up the others, or the keyboard. */
#define RECORDS_PER_TURN	512

enum {
	OPTION_ONCE = READING_OPTIONS_END,
};

struct top {
	char formats[FORMATS_SIZE];
	double delay_s;
	double seconds;
	bool once;
	bool live;
	struct watch watch;
	struct screen screen;
};

static int take_options(struct top *top, int argc, char **argv)
{
	static const struct option options[] = {
		{ "format", required_argument, NULL, 'f' },
		{ "delay", required_argument, NULL, 'd' },
		{ "seconds", required_argument, NULL, OPTION_SECONDS },
		{ "once", no_argument, NULL, OPTION_ONCE },
		{ }
	};
	int option, status = 0;

	top->delay_s = DEFAULT_DELAY_S;
	top->once = !isatty(STDOUT_FILENO);
	while (!status && (option = getopt_long(argc, argv, "f:d:", options, NULL)) != -1) {
		if (option == 'f')
			status = add_format(top->formats, optarg);
		else if (option == 'd')
			status = parse_decimal("--delay", optarg, 0.05, 60, &top->delay_s);
		else if (option == OPTION_SECONDS)
			status = parse_decimal("--seconds", optarg, 0.001, 1e9, &top->seconds);
		else if (option == OPTION_ONCE)
			top->once = true;
		else
			status = bad_option();
	}
	return status;
}

static int open_named_feeds(struct top *top, int count, char **names)
{
	struct watch *watch = &top->watch;

	for (int i = 0; i < count; i++) {
		if (watch_open_feed(watch, names[i], *top->formats ? top->formats : NULL))
			return EXIT_FAILURE;
		if (watch->feeds[watch->feed_count - 1].live != watch->feeds[0].live)
			return usage_error("files and live sources cannot be shown together");
	}
	return 0;
}

static int open_feeds(struct top *top, int count, char **names)
{
	struct watch *watch = &top->watch;
	int status;

	if (count > PORTS_MAX)
		return usage_error("at most %d sources can be shown", PORTS_MAX);
	if (!count && *top->formats)
		return usage_error("-f goes with a source");
	status = count ? open_named_feeds(top, count, names) : watch_find_feeds(watch);
	if (status == EXIT_FAILURE)
		return failure("%s", watch->trouble);
	top->live = !count || watch->feeds[0].live;
	return status;
}

/* Returns whether more is waiting, or -1. */
static int read_feed(struct top *top, struct feed *feed)
{
	const struct navtty_record *record;

	for (int i = 0; feed->source && i < RECORDS_PER_TURN; i++) {
		int result = navtty_source_read(feed->source, &record, 0);

		if (result < 0 && (errno == EAGAIN || errno == EINTR))
			return false;
		if (result < 0)
			watch_note_trouble(&top->watch, "%s", navtty_last_error());
		if (result <= 0) {
			navtty_source_close(feed->source);
			feed->source = NULL;
			break;
		}
		if (feed->live)
			top->watch.now_ns = navtty_now_ns();
		if (watch_add(&top->watch, feed, record))
			return -1;
	}
	return feed->source != NULL;
}

static bool is_reading(const struct top *top)
{
	for (size_t i = 0; i < top->watch.feed_count; i++)
		if (top->watch.feeds[i].source)
			return true;
	return top->watch.has_daemon;
}

static void wait_for_input(struct top *top, int64_t until_ns)
{
	struct pollfd fds[PORTS_MAX + 1] = { { screen_get_fd(&top->screen), POLLIN } };
	double wait_ms = ceil((double)(until_ns - navtty_now_ns()) / 1e6);

	for (size_t i = 0; i < top->watch.feed_count; i++) {
		const struct navtty_source *source = top->watch.feeds[i].source;

		fds[i + 1] = (struct pollfd){ source ? navtty_source_get_fd(source) : -1, POLLIN };
	}
	if (poll(fds, top->watch.feed_count + 1, (int)fmax(wait_ms, 0)) > 0 &&
	    (fds[0].revents & (POLLHUP | POLLERR)))
		stop_requested = true;
}

static void look_around(struct top *top)
{
	struct watch *watch = &top->watch;
	struct timespec host;

	if (!top->live)
		return;
	watch->now_ns = navtty_now_ns();
	watch_ask_around(watch);
	clock_gettime(CLOCK_REALTIME, &host);
	watch->utc_ns = host.tv_sec * SECOND_NS + host.tv_nsec;
	if (watch->clock.stamp_ns && watch->clock.state > NAVTTY_CLOCK_HOST)
		watch->utc_ns = watch->clock.utc_ns + (watch->now_ns - watch->clock.stamp_ns);
}

/* Returns whether the screen must be drawn again. */
static bool take_keys(struct top *top)
{
	struct watch *watch = &top->watch;
	bool pressed = false;
	enum key key;

	while ((key = screen_read_key(&top->screen)) != PRESSED_NOTHING) {
		if (key == PRESSED_QUIT)
			stop_requested = true;
		if (key == PRESSED_UP && watch->selected)
			watch->selected--;
		if (key == PRESSED_DOWN && watch->selected + 1 < watch->port_count)
			watch->selected++;
		if (key == PRESSED_ACKNOWLEDGE && watch->has_daemon)
			navtty_daemon_acknowledge(NULL, 0);
		pressed = true;
	}
	return pressed;
}

static int64_t end_time_ns(const struct top *top)
{
	double seconds = top->seconds;

	if (seconds == 0 && top->once && top->live)
		seconds = DEFAULT_LISTENING_S;
	return seconds > 0 ? navtty_now_ns() + llround(seconds * SECOND_NS) : INT64_MAX;
}

static int follow(struct top *top)
{
	int64_t end_ns = end_time_ns(top), draw_ns = 0;

	while (!stop_requested && navtty_now_ns() < end_ns && (!top->once || is_reading(top))) {
		bool due = navtty_now_ns() >= draw_ns, busy = false;

		for (size_t i = 0; i < top->watch.feed_count; i++) {
			int more = read_feed(top, &top->watch.feeds[i]);

			if (more < 0)
				return -1;
			busy |= more;
		}
		if (due) {
			draw_ns = navtty_now_ns() + llround(top->delay_s * SECOND_NS);
			look_around(top);
		}
		if (due && top->live)
			watch_sample_traces(&top->watch);
		if (!top->once && (take_keys(top) || due))
			draw_watch(&top->screen, &top->watch);
		if (!busy && !stop_requested && (!top->once || is_reading(top)))
			wait_for_input(top, draw_ns < end_ns ? draw_ns : end_ns);
	}
	return 0;
}

/* What is left to say once the screen is gone. A live port may be silent, but not a file. */
static int sum_up(const struct top *top, bool named_sources)
{
	const struct watch *watch = &top->watch;
	bool any_frame = false;

	for (size_t i = 0; i < watch->port_count; i++) {
		if (*watch->ports[i]->assumption)
			report("%s: %s", watch->ports[i]->name, watch->ports[i]->assumption);
		any_frame |= watch->ports[i]->frames > 0;
	}
	if (*watch->trouble && named_sources)
		return failure("%s", watch->trouble);
	return any_frame || top->live ? EXIT_SUCCESS : failure("there is no frame in the input");
}

static int run_top(struct top *top, int argc, char **argv)
{
	int status = take_options(top, argc, argv);

	top->watch.now_ns = navtty_now_ns();
	top->watch.values = navtty_record_new();
	if (status || !top->watch.values)
		return status ?: library_failure();
	catch_stop_signals();
	status = open_feeds(top, argc - optind, argv + optind);
	if (status || (!top->once && screen_open(&top->screen)))
		return status ?: EXIT_FAILURE;
	status = follow(top);
	screen_close(&top->screen);
	if (status)
		return failure("out of memory");
	if (top->once) {
		look_around(top);
		draw_watch(&top->screen, &top->watch);
	}
	return sum_up(top, optind < argc);
}

static int run(int argc, char **argv)
{
	struct top *top = calloc(1, sizeof(*top));
	int status;

	if (!top)
		return failure("out of memory");
	status = run_top(top, argc, argv);
	screen_close(&top->screen);
	watch_close_feeds(&top->watch);
	watch_release(&top->watch);
	free(top);
	return status;
}

const struct command top_command = {
	.name = "top",
	.summary = "watch ports, clock and alerts in a terminal",
	.usage = "Usage: navtty top [OPTION...] [SOURCE...]\n"
		 "Show each port's format, rate, line load, errors, age, health and values, the\n"
		 "clock with a trace of its pulse, and the alerts. Without a SOURCE it shows the\n"
		 "ports of navttyd, or else the module's. \"navtty dump --help\" lists sources.\n\n"
		 "  -f, --format FORMAT  NAME[,option=value...]; may be repeated\n"
		 "  -d, --delay S        between two pictures (0.5)\n"
		 "      --seconds S      stop after S seconds\n"
		 "      --once           listen for 3 s, or to the end of a file, then print one\n"
		 "                       picture as text; the default without a terminal\n"
		 "\nKeys: up and down choose a port, a acknowledges navttyd's alerts, q quits.\n"
		 "\nExamples:\n"
		 "  navtty top\n"
		 "  navtty top /dev/ttyUSB0,115200 udp:0.0.0.0:3000\n"
		 "  navtty sim -t octans-standard | navtty top -\n",
	.run = run,
};
