// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Keeping count of what the records say. */
#include <math.h>
#include <string.h>

#include "top.h"

#define METER_SPAN_NS		(2 * SECOND_NS)
#define UNTIMED_STEP_NS		(SECOND_NS / 100)

const int traced_quantities[TRACED] = {
	NAVTTY_Q_ROLL_DEG, NAVTTY_Q_PITCH_DEG, NAVTTY_Q_HEAVE_UP_M,
};

/* Marks fall on arrivals, so that a slow rate is as exact as a fast one. */
static void meter_add(struct meter *meter, int64_t time_ns, uint64_t amount)
{
	bool first = !meter->last.total;

	meter->last = (struct mark){ time_ns, meter->last.total + amount };
	if (first || time_ns < meter->newer.time_ns) {
		meter->older = meter->last;
		meter->newer = meter->last;
	} else if (time_ns - meter->newer.time_ns >= METER_SPAN_NS) {
		meter->older = meter->newer;
		meter->newer = meter->last;
	}
}

double meter_rate(const struct meter *meter, int64_t now_ns)
{
	int64_t span_ns = meter->last.time_ns - meter->older.time_ns;

	if (span_ns < SECOND_NS / 4 || now_ns - meter->last.time_ns > METER_SPAN_NS + span_ns / 2)
		return 0;
	return (double)(meter->last.total - meter->older.total) * SECOND_NS / (double)span_ns;
}

static void name_port(struct port *port, const char *name)
{
	const char *slash = strrchr(name, '/');

	if (!strcmp(name, "-"))
		name = "stdin";
	else if (slash && slash[1])
		name = slash + 1;
	else if (!strncmp(name, "daemon:", strlen("daemon:")))
		name += strlen("daemon:");
	snprintf(port->name, sizeof(port->name), "%.*s", (int)strcspn(name, ","), name);
	for (char *at = port->name; *at; at++)
		if (*at < ' ' || *at > '~')
			*at = '?';
}

int watch_expect(struct watch *watch, const struct feed *feed)
{
	struct port *port;

	if (watch->port_count == PORTS_MAX)
		return 0;
	port = calloc(1, sizeof(*port));
	if (!port)
		return -1;
	watch->ports[watch->port_count++] = port;
	port->feed = feed;
	port->frame_ns = watch->now_ns;
	name_port(port, feed->name);
	port->vessel = navtty_vessel_new();
	if (!port->vessel || navtty_vessel_add_sensor(port->vessel, "port") < 0)
		return -1;
	/* Values are shown as they were sent. */
	return navtty_vessel_set_extrapolation_limit(port->vessel, 0);
}

static struct port *find_port(const struct watch *watch, const struct feed *feed, int number)
{
	for (size_t i = 0; i < watch->port_count; i++) {
		struct port *port = watch->ports[i];

		if (port->feed == feed && (!port->spoken || port->number == number))
			return port;
	}
	return NULL;
}

static struct notice *find_notice(struct watch *watch, const struct notice *like)
{
	struct notice *notice = watch->notices;

	while (notice < watch->notices + watch->notice_count &&
	       (notice->port != like->port || notice->identifier != like->identifier ||
		notice->instance != like->instance))
		notice++;
	return notice;
}

void watch_set_notice(struct watch *watch, const struct notice *notice, bool active)
{
	struct notice *place = find_notice(watch, notice);
	struct notice *end = watch->notices + watch->notice_count;

	if (!active && place < end) {
		memmove(place, place + 1, (end - place - 1) * sizeof(*place));
		watch->notice_count--;
	} else if (active && place < watch->notices + NOTICES_MAX) {
		*place = *notice;
		watch->notice_count += place == end;
	}
}

void watch_forget_notices(struct watch *watch, const struct port *port)
{
	for (size_t i = watch->notice_count; i--;)
		if (watch->notices[i].port == port)
			watch_set_notice(watch, &watch->notices[i], false);
}

static void hear_state(struct watch *watch, struct notice *notice, int state, const char *text)
{
	if (!navtty_alert_state_name(state))
		return;
	notice->unacknowledged = state == NAVTTY_ALERT_UNACKNOWLEDGED;
	snprintf(notice->state, sizeof(notice->state), "%s", navtty_alert_state_name(state));
	snprintf(notice->text, sizeof(notice->text), "%s", text);
	watch_set_notice(watch, notice, state != NAVTTY_ALERT_NORMAL);
}

static const char *text_of(const struct navtty_record *record, const char *key)
{
	return navtty_record_get_text(record, key) ?: "";
}

static int number_of(const struct navtty_record *record, const char *key)
{
	double value;

	return navtty_record_get_number(record, key, &value) && fabs(value) < 1e9 ? (int)value : 0;
}

/* An OCTANS sends a cleared ALR for ever, so only a raised one counts. */
static int alr_state(const struct navtty_record *record)
{
	if (*text_of(record, "condition") != 'A')
		return NAVTTY_ALERT_NORMAL;
	return *text_of(record, "acknowledgement") == 'A' ? NAVTTY_ALERT_ACKNOWLEDGED :
							    NAVTTY_ALERT_UNACKNOWLEDGED;
}

static void hear_alert(struct watch *watch, const struct port *port,
		       const struct navtty_record *record, bool is_alf)
{
	struct notice notice = {
		.port = port,
		.identifier = number_of(record, "alert_id"),
		.instance = number_of(record, "instance") ?: 1,
	};

	if (is_alf && number_of(record, "sentence_number") <= 1)
		hear_state(watch, &notice, *text_of(record, "state"), text_of(record, "text"));
	else if (!is_alf && !notice.identifier)
		watch_forget_notices(watch, port);
	else if (!is_alf)
		hear_state(watch, &notice, alr_state(record), text_of(record, "text"));
}

static void count_format(struct port *port, int format, int64_t time_ns)
{
	size_t i = 0;

	while (i < port->format_count && port->formats[i].format != format)
		i++;
	if (i == PORT_FORMATS_MAX)
		return;
	port->format_count += i == port->format_count;
	port->formats[i].format = format;
	meter_add(&port->formats[i].frames, time_ns, 1);
}

static int add_frame(struct watch *watch, struct port *port, const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);

	port->frames++;
	port->frame_ns = watch->now_ns;
	port->stamp_source = header->stamp_source;
	if (header->flags & NAVTTY_FLAG_ASSUMED && !*port->assumption)
		snprintf(port->assumption, sizeof(port->assumption), "%s",
			 navtty_record_explain_assumption(record) ?: "");
	count_format(port, header->format, watch->now_ns);
	if (!watch->has_clock_status) {
		watch->clock.state = header->clock_state;
		watch->clock.uncertainty_ns = header->utc_uncertainty_ns;
		watch->was_locked |= header->clock_state == NAVTTY_CLOCK_LOCKED;
	}
	if (header->format == NAVTTY_FORMAT_ALR || header->format == NAVTTY_FORMAT_ALF)
		hear_alert(watch, port, record, header->format == NAVTTY_FORMAT_ALF);
	return navtty_vessel_add(port->vessel, 0, record, watch->now_ns);
}

void watch_set_clock(struct watch *watch, const struct navtty_clock_status *clock)
{
	if (clock->pulses != watch->clock.pulses)
		history_add(&watch->pulse_offsets_us, (double)clock->pulse_offset_ns / 1000);
	watch->clock = *clock;
	watch->has_clock_status = true;
	watch->was_locked |= clock->state == NAVTTY_CLOCK_LOCKED;
}

/* A file has its own time, or none; then its records are taken to follow each other closely. */
static void follow_time(struct watch *watch, struct port *port,
			const struct navtty_record_header *header)
{
	bool has_utc = header->clock_state != NAVTTY_CLOCK_NONE;

	port->timed = port->feed->live || has_utc;
	if (port->feed->live)
		return;
	watch->now_ns = has_utc ? header->utc_ns : watch->now_ns + UNTIMED_STEP_NS;
	if (has_utc)
		watch->utc_ns = header->utc_ns;
	if (!port->frames)
		port->frame_ns = watch->now_ns;
}

static int add_to_port(struct watch *watch, struct port *port, const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	const void *event = navtty_record_get_event(record);
	size_t size;

	if (header->type == NAVTTY_RECORD_LINE && event)
		port->line = *(const struct navtty_line *)event;
	if (header->type == NAVTTY_RECORD_LOSS && event)
		port->lost_records += ((const struct navtty_loss *)event)->records;
	navtty_record_get_raw(record, &size);
	if (!size)
		return 0;
	follow_time(watch, port, header);
	meter_add(&port->bytes, watch->now_ns, size);
	if (header->type == NAVTTY_RECORD_FRAME)
		return add_frame(watch, port, record);
	port->errors++;
	port->rejected_bytes += size;
	return 0;
}

int watch_add(struct watch *watch, const struct feed *feed, const struct navtty_record *record)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	struct port *port;

	if (header->type == NAVTTY_RECORD_CLOCK && navtty_record_get_event(record))
		watch_set_clock(watch, navtty_record_get_event(record));
	if (header->type == NAVTTY_RECORD_CLOCK || header->type == NAVTTY_RECORD_PULSE)
		return 0;
	if (!find_port(watch, feed, header->port) && watch_expect(watch, feed))
		return -1;
	port = find_port(watch, feed, header->port);
	if (!port)
		return 0;
	if (!port->spoken)
		name_port(port, navtty_source_get_name(feed->source, header->port) ?: feed->name);
	port->spoken = true;
	port->number = header->port;
	return add_to_port(watch, port, record);
}

int port_health(const struct watch *watch, const struct port *port)
{
	return navtty_vessel_get_sensor_health(port->vessel, 0,
					       port->timed ? watch->now_ns : port->frame_ns);
}

const struct navtty_record *port_values(const struct watch *watch, const struct port *port)
{
	if (port_health(watch, port) < 0 ||
	    navtty_vessel_get(port->vessel, port->frame_ns, NAVTTY_POINT_REFERENCE,
			      NAVTTY_POINT_NONE, NULL, watch->values))
		return NULL;
	return watch->values;
}

void watch_sample_traces(struct watch *watch)
{
	for (size_t i = 0; i < watch->port_count; i++) {
		const struct navtty_record *values = port_values(watch, watch->ports[i]);

		for (int trace = 0; trace < TRACED; trace++) {
			double value;

			if (!values || !navtty_record_get(values, traced_quantities[trace], &value))
				value = NAN;
			history_add(&watch->ports[i]->traces[trace], value);
		}
	}
}

void watch_release(struct watch *watch)
{
	for (size_t i = 0; i < watch->port_count; i++) {
		navtty_vessel_free(watch->ports[i]->vessel);
		free(watch->ports[i]);
	}
	navtty_record_free(watch->values);
}
