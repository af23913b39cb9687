// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The engine's loop: its clock, its descriptors, and the order in which work is done. */
#include <stdarg.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>
#include <syslog.h>
#include <unistd.h>

#include "engine.h"
#include "host_time.h"

#define EVENTS_PER_STEP		64
#define TENDS_PER_SECOND	10
#define TENDS_PER_REPORT	(10 * TENDS_PER_SECOND)

/* New ports wait this long for outputs and disks, so that their first records get there. */
#define START_WAIT_NS		NT_SECOND_NS

void nt_log(struct navtty_engine *engine, int priority, const char *format, ...)
{
	char message[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	if (engine->log)
		engine->log(engine->log_data, priority, message);
}

void nt_engine_read_time(struct navtty_engine *engine)
{
	struct nt_host_time host;
	int64_t utc_ns;

	if (engine->time) {
		engine->now_ns = engine->time(engine->time_data, &utc_ns);
		engine->utc_ns = utc_ns;
		return;
	}
	host = nt_host_time_now();
	engine->now_ns = host.raw_ns;
	engine->utc_ns = nt_timing_utc(&engine->timing, host.raw_ns, host.real_ns);
}

/* Half a period's margin keeps a correction of UTC from giving one tick twice. */
s64 nt_engine_next_tick(const struct navtty_engine *engine, s64 period_ns, s64 last_ns)
{
	s64 after_ns = max(engine->now_ns, last_ns + period_ns / 2);
	s64 phase_ns = (engine->utc_ns + (after_ns - engine->now_ns)) % period_ns;

	return after_ns + period_ns - (phase_ns + period_ns) % period_ns;
}

int nt_engine_watch(struct navtty_engine *engine, int fd, struct nt_watch *watch)
{
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = watch };

	if (epoll_ctl(engine->epoll_fd, EPOLL_CTL_ADD, fd, &event))
		return nt_fail_errno("cannot wait for input");
	return 0;
}

void nt_engine_unwatch(struct navtty_engine *engine, int fd)
{
	epoll_ctl(engine->epoll_fd, EPOLL_CTL_DEL, fd, NULL);
}

/* No timer runs on the stamps' clock. One that ends early is simply set again. */
static void arm_timer(struct navtty_engine *engine, s64 deadline_ns)
{
	struct itimerspec timer = {};

	if (engine->time || deadline_ns == engine->armed_ns)
		return;
	timer.it_value = nt_ns_to_timespec(max_t(s64, deadline_ns - navtty_now_ns(), 1));
	timerfd_settime(engine->timer_fd, 0, &timer, NULL);
	engine->armed_ns = deadline_ns;
}

void nt_engine_wake(struct navtty_engine *engine)
{
	eventfd_write(nt_workers_get_fd(engine->workers), 1);
}

/* Setting the timer again is what clears it. */
static void timer_ready(struct navtty_engine *engine, struct nt_watch *watch)
{
	engine->armed_ns = -1;
}

static void worker_ready(struct navtty_engine *engine, struct nt_watch *watch)
{
	eventfd_t count;

	eventfd_read(nt_workers_get_fd(engine->workers), &count);
	engine->jobs_finished = true;
}

static bool is_starting(const struct navtty_engine *engine)
{
	const struct nt_line *line;

	if (engine->now_ns - engine->configured_ns > START_WAIT_NS)
		return false;
	nt_for_each(line, engine->plan, line)
		if (nt_line_is_starting(line))
			return true;
	return nt_recording_is_starting(engine);
}

static void tend(struct navtty_engine *engine)
{
	struct nt_line *line;
	struct nt_port *port;
	bool starting;

	nt_for_each(line, engine->plan, line)
		nt_line_tend(line);
	nt_recording_tend(engine);
	nt_control_tend(engine);
	starting = is_starting(engine);
	nt_for_each(port, engine->plan, port)
		if (!starting || port->resource.tried)
			nt_port_tend(engine, port);
	nt_alarms_tend(engine);
}

static void log_failovers(struct navtty_engine *engine)
{
	for (int group = 0; group < NT_GROUPS_MAX && navtty_vessel_group_name(group); group++) {
		int port = navtty_vessel_get_supplier(engine->plan->views[0].vessel, group,
						      engine->now_ns);
		int before = engine->suppliers[group];

		if (port >= 0 && before >= 0 && port != before)
			nt_log(engine, LOG_WARNING, "%s now comes from port %s, not %s",
			       navtty_vessel_group_name(group),
			       engine->plan->ports[port]->section->name,
			       engine->plan->ports[before]->section->name);
		if (port >= 0)
			engine->suppliers[group] = port;
	}
}

static void tend_each_second(struct navtty_engine *engine)
{
	const char *status;

	nt_timing_tend(engine);
	nt_timing_feed_chrony(engine);
	log_failovers(engine);
	if (!engine->publish || !nt_engine_section(engine, NT_SECTION_MQTT)->line)
		return;
	status = navtty_engine_get_status(engine);
	if (status)
		engine->publish(engine->publish_data, "status", status, strlen(status) - 1, true);
}

static void report_losses(struct navtty_engine *engine)
{
	struct nt_output *output;
	struct nt_port *port;

	nt_for_each(output, engine->plan, output)
		nt_output_report(engine, output);
	nt_for_each(port, engine->plan, port) {
		if (port->lost_records != port->logged_lost_records)
			nt_log(engine, LOG_ERR, "port %s: %llu records were lost unread",
			       port->section->name, port->lost_records - port->logged_lost_records);
		port->logged_lost_records = port->lost_records;
	}
}

/* It shares its ticks with the outputs and runs after them, so it is seldom in their way. */
static void keep_house(struct navtty_engine *engine)
{
	bool is_tick = engine->now_ns >= engine->tend_ns;

	if (is_tick || engine->jobs_finished)
		tend(engine);
	engine->jobs_finished = false;
	if (!is_tick)
		return;
	if (engine->tend_count++ % TENDS_PER_SECOND == 0)
		tend_each_second(engine);
	if (engine->tend_count % TENDS_PER_REPORT == 0)
		report_losses(engine);
	engine->tend_ns = nt_engine_next_tick(engine, NT_SECOND_NS / TENDS_PER_SECOND,
					      engine->tend_ns);
}

static s64 run_timers(struct navtty_engine *engine)
{
	struct nt_line *line;
	struct nt_port *port;
	s64 deadline_ns;

	nt_engine_read_time(engine);
	deadline_ns = nt_schedule_run(engine);
	keep_house(engine);
	deadline_ns = min(deadline_ns, nt_alarms_run(engine));
	nt_for_each(line, engine->plan, line)
		deadline_ns = min(deadline_ns, nt_line_run(line));
	nt_for_each(port, engine->plan, port)
		deadline_ns = min(deadline_ns,
				  port->has_backlog ? engine->now_ns : nt_line_run(&port->line));
	return min(deadline_ns, engine->tend_ns);
}

int navtty_engine_step(struct navtty_engine *engine)
{
	struct epoll_event events[EVENTS_PER_STEP];
	struct nt_port *port;
	int count;

	if (!engine->plan)
		return nt_fail(EINVAL, "the engine has no configuration");
	count = epoll_wait(engine->epoll_fd, events, ARRAY_SIZE(events), 0);
	if (count < 0 && errno != EINTR)
		return nt_fail_errno("cannot wait for input");
	nt_engine_read_time(engine);
	for (int i = 0; i < count; i++) {
		struct nt_watch *watch = events[i].data.ptr;

		watch->ready(engine, watch);
	}
	nt_for_each(port, engine->plan, port)
		if (port->has_backlog)
			nt_port_read(engine, port);
	arm_timer(engine, run_timers(engine));
	return 0;
}

static int set_up(struct navtty_engine *engine)
{
	engine->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	engine->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
	if (engine->epoll_fd < 0 || engine->timer_fd < 0)
		return nt_fail_errno("cannot start the engine");
	engine->workers = nt_workers_new();
	engine->alerts = navtty_alerts_new();
	engine->timing.user_clock = navtty_clock_new();
	if (!engine->workers || !engine->alerts || !engine->timing.user_clock)
		return -1;
	return nt_engine_watch(engine, engine->timer_fd, &engine->timer_watch) ||
	       nt_engine_watch(engine, nt_workers_get_fd(engine->workers), &engine->worker_watch);
}

struct navtty_engine *navtty_engine_new(navtty_log_fn *log, void *data)
{
	struct navtty_engine *engine = nt_zalloc(sizeof(*engine));
	int error_number;

	if (!engine)
		return NULL;
	engine->log = log;
	engine->log_data = data;
	engine->timer_watch.ready = timer_ready;
	engine->worker_watch.ready = worker_ready;
	engine->timing.chrony_fd = -1;
	nt_control_init(&engine->control);
	if (!set_up(engine))
		return engine;
	error_number = errno;
	navtty_engine_free(engine);
	errno = error_number;
	return NULL;
}

void navtty_engine_free(struct navtty_engine *engine)
{
	struct nt_port *port;

	if (!engine)
		return;
	if (engine->plan) {
		nt_for_each(port, engine->plan, port)
			nt_port_close(engine, port);
		nt_plan_free(engine, engine->plan);
	}
	nt_recording_release(engine);
	nt_control_release(engine);
	nt_workers_free(engine->workers);
	navtty_clock_close(engine->timing.module_clock);
	navtty_clock_close(engine->timing.user_clock);
	navtty_alerts_free(engine->alerts);
	navtty_parser_free(engine->answer_parser);
	nt_record_release(&engine->state);
	nt_buffer_release(&engine->text);
	if (engine->timing.chrony_fd >= 0)
		close(engine->timing.chrony_fd);
	if (engine->timer_fd >= 0)
		close(engine->timer_fd);
	if (engine->epoll_fd >= 0)
		close(engine->epoll_fd);
	free(engine);
}

void navtty_engine_set_time(struct navtty_engine *engine, navtty_time_fn *time, void *data)
{
	engine->time = time;
	engine->time_data = data;
}

void navtty_engine_set_publisher(struct navtty_engine *engine, navtty_publish_fn *publish,
				 void *data)
{
	engine->publish = publish;
	engine->publish_data = data;
}

int navtty_engine_get_fd(const struct navtty_engine *engine)
{
	return engine->epoll_fd;
}

const struct navtty_vessel *navtty_engine_get_vessel(const struct navtty_engine *engine)
{
	if (engine->plan)
		return engine->plan->views[0].vessel;
	nt_fail(EINVAL, "the engine has no configuration");
	return NULL;
}
