// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The vessel's clock: its settings, its alert, and its time for outputs and for chrony. */
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <syslog.h>

#include "engine.h"
#include "host_time.h"

/* A configured clock has this long to lock before it counts as lost. */
#define LOCK_WAIT_NS	(30 * NT_SECOND_NS)

#define CHRONY_MAGIC	0x534f434b	/* "SOCK" */

/* What chrony's SOCK reference clock takes */
struct chrony_sample {
	struct timeval host_time;
	double offset_s;	/* true time less host time */
	int is_pulse;
	int leap;
	int padding;
	int magic;
};

static struct navtty_clock *current_clock(const struct nt_timing *timing)
{
	return timing->module_clock ?: timing->user_clock;
}

static const struct nt_clock_params *clock_params(const struct navtty_engine *engine)
{
	return &nt_engine_section(engine, NT_SECTION_CLOCK)->clock;
}

s64 nt_timing_utc(const struct nt_timing *timing, s64 raw_ns, s64 host_ns)
{
	const struct navtty_clock_status *status = &timing->status;
	s64 since_ns = raw_ns - status->stamp_ns;

	if (status->state <= NAVTTY_CLOCK_HOST)
		return host_ns;
	return status->utc_ns + since_ns -
	       llround((double)since_ns * (double)status->frequency_ppb / NT_SECOND_NS);
}

void nt_timing_expect(struct navtty_engine *engine)
{
	const struct nt_clock_params *clock = clock_params(engine);
	struct nt_timing *timing = &engine->timing;

	if (clock->pulse_port.ports || clock->pulse_device.text)
		timing->expected_state = NAVTTY_CLOCK_LOCKED;
	else
		timing->expected_state = clock->time_port.ports ? NAVTTY_CLOCK_SENTENCE : 0;
	timing->expected_by_ns = engine->now_ns + LOCK_WAIT_NS;
}

static void set(struct navtty_engine *engine, int attribute, s64 value)
{
	if (navtty_clock_set(current_clock(&engine->timing), attribute, value))
		nt_log(engine, LOG_ERR, "clock: %s", navtty_last_error());
}

/* A port that is away keeps its place, since a change would end the holdover. */
static void set_port(struct navtty_engine *engine, int attribute, const struct nt_param *name)
{
	const struct nt_port *port = name->ports ? engine->plan->ports[nt_param_port(name)] : NULL;

	if (!port)
		set(engine, attribute, NAVTTY_PORT_ANY);
	else if (!engine->timing.module_clock)
		set(engine, attribute, port->number);
	else if (port->source && navtty_source_get_port(port->source) >= 0)
		set(engine, attribute, navtty_source_get_port(port->source));
	else if (port->source)
		nt_log(engine, LOG_ERR, "clock: %s cannot drive it, being no port of the module",
		       port->section->name);
}

/* Unlike the clock's other calls, starting a relay opens a device, which may be away. */
static void relay(struct navtty_engine *engine)
{
	const char *device = clock_params(engine)->pulse_device.text;
	struct nt_timing *timing = &engine->timing;

	if (!strcmp(timing->relayed, device ?: ""))
		return;
	if (!navtty_clock_relay(current_clock(timing), device)) {
		snprintf(timing->relayed, sizeof(timing->relayed), "%s", device ?: "");
		timing->relay_failed = false;
	} else if (!timing->relay_failed) {
		nt_log(engine, LOG_ERR, "clock: %s; still trying", navtty_last_error());
		timing->relay_failed = true;
	}
}

void nt_timing_configure(struct navtty_engine *engine)
{
	static const enum navtty_pps_mode modes[2][2] = {
		{ NAVTTY_PPS_RISING_THEN_SENTENCE, NAVTTY_PPS_FALLING_THEN_SENTENCE },
		{ NAVTTY_PPS_SENTENCE_THEN_RISING, NAVTTY_PPS_SENTENCE_THEN_FALLING },
	};
	const struct nt_clock_params *clock = clock_params(engine);

	/* A file that never had a [clock] leaves the module's settings alone. */
	engine->timing.configured |= !!nt_engine_section(engine, NT_SECTION_CLOCK)->line;
	if (!engine->timing.configured)
		return;
	relay(engine);
	/* While the device is away, no port's DCD may stand in for it. */
	if (clock->pulse_device.text)
		set(engine, NAVTTY_A_PULSE_PORT, NAVTTY_PORT_EXTERNAL);
	else
		set_port(engine, NAVTTY_A_PULSE_PORT, &clock->pulse_port);
	set_port(engine, NAVTTY_A_SENTENCE_PORT, &clock->time_port);
	set(engine, NAVTTY_A_PPS_MODE, modes[(int)clock->sentence.number][(int)clock->edge.number]);
	set(engine, NAVTTY_A_CORRECT_ROLLOVER, (s64)clock->fix_rollover.number);
}

/* The module's clock takes over with the first port that the module reads. */
static void change_to_module(struct navtty_engine *engine)
{
	struct nt_timing *timing = &engine->timing;
	struct nt_port *port;

	timing->module_clock = navtty_clock_open();
	if (!timing->module_clock) {
		nt_log(engine, LOG_ERR, "clock: %s", navtty_last_error());
		return;
	}
	navtty_clock_relay(timing->user_clock, NULL);
	timing->relayed[0] = '\0';
	nt_for_each(port, engine->plan, port)
		if (port->source)
			navtty_source_set_clock(port->source, timing->module_clock);
}

void nt_timing_adopt(struct navtty_engine *engine, struct nt_port *port)
{
	const struct nt_clock_params *clock = clock_params(engine);
	bool changes = navtty_source_get_port(port->source) >= 0 && !engine->timing.module_clock;

	if (changes)
		change_to_module(engine);
	navtty_source_set_clock(port->source, current_clock(&engine->timing));
	if (changes || (clock->pulse_port.ports | clock->time_port.ports) & BIT(port->index))
		nt_timing_configure(engine);
}

static void log_changes(struct navtty_engine *engine, const struct navtty_clock_status *before,
			const struct navtty_clock_status *now)
{
	if (now->state != before->state)
		nt_log(engine, now->state < before->state ? LOG_WARNING : LOG_INFO, "clock: %s: %s",
		       navtty_clock_state_name((int)now->state) ?: "unknown",
		       navtty_clock_reason_text((int)now->reason) ?: "for an unknown reason");
	for (u32 left = now->warnings & ~before->warnings; left; left &= left - 1)
		nt_log(engine, LOG_WARNING, "clock: %s",
		       navtty_clock_warning_text(BIT(__ffs64(left))) ?: "an unknown warning");
}

/* The clock is lost when it is worse than it was configured to be, or than it has been. */
void nt_timing_tend(struct navtty_engine *engine)
{
	struct nt_timing *timing = &engine->timing;
	struct navtty_clock_status status;

	relay(engine);
	navtty_clock_get_status(current_clock(timing), &status, sizeof(status));
	log_changes(engine, &timing->status, &status);
	timing->status = status;
	if (status.state >= timing->expected_state) {
		timing->expected_state = status.state;
		timing->expected_by_ns = engine->now_ns;
	}
	nt_alarm_set(engine, &clock_params(engine)->alert,
		     status.state < timing->expected_state &&
		     engine->now_ns >= timing->expected_by_ns);
}

static int send_sample(struct nt_timing *timing, const char *path)
{
	struct nt_host_time host = nt_host_time_now();
	s64 utc_ns = nt_timing_utc(timing, host.raw_ns, host.real_ns);
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct chrony_sample sample = {
		.host_time.tv_sec = host.real_ns / NT_SECOND_NS,
		.host_time.tv_usec = host.real_ns % NT_SECOND_NS / NSEC_PER_USEC,
		.offset_s = (double)(utc_ns - host.real_ns) / NT_SECOND_NS,
		.magic = CHRONY_MAGIC,
	};

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	if (timing->chrony_fd < 0)
		timing->chrony_fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (timing->chrony_fd < 0 || sendto(timing->chrony_fd, &sample, sizeof(sample), 0,
					    (struct sockaddr *)&address, sizeof(address)) < 0)
		return errno;
	return 0;
}

/* Holdover is left to chrony, which knows the oscillator as well and has other sources. */
void nt_timing_feed_chrony(struct navtty_engine *engine)
{
	const struct nt_clock_params *clock = clock_params(engine);
	struct nt_timing *timing = &engine->timing;
	u32 state = timing->status.state;
	int error;

	if (!clock->chrony.text ||
	    !(state == NAVTTY_CLOCK_LOCKED ||
	      (state == NAVTTY_CLOCK_SENTENCE && clock->chrony_without_pulse.number)))
		return;
	error = send_sample(timing, clock->chrony.text);
	if (error && error != timing->chrony_error)
		nt_log(engine, LOG_ERR, "clock: cannot send to chrony at %s: %s; still trying",
		       clock->chrony.text, strerror(error));
	timing->chrony_error = error;
}
