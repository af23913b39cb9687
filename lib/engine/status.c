// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The engine's status as JSON. Numbers are integers, whose text no locale changes. */
#include "engine.h"
#include "text.h"

/* Start a member, or with no @key an element, after a comma unless it is the first. */
static void add_key(struct nt_buffer *out, const char *key)
{
	if (out->size && !strchr("{[", out->data[out->size - 1]))
		nt_buffer_add_byte(out, ',');
	if (key)
		nt_buffer_printf(out, "\"%s\":", key);
}

static void open_group(struct nt_buffer *out, const char *key, char bracket)
{
	add_key(out, key);
	nt_buffer_add_byte(out, bracket);
}

/* No text, or an empty one, leaves the member out. */
static void add_text(struct nt_buffer *out, const char *key, const char *text)
{
	if (!text || !*text)
		return;
	open_group(out, key, '"');
	for (const u8 *at = (const u8 *)text; *at; at++)
		if (*at < ' ' || *at > '~' || *at == '"' || *at == '\\')
			nt_buffer_printf(out, "\\u%04x", *at);
		else
			nt_buffer_add_byte(out, *at);
	nt_buffer_add_byte(out, '"');
}

static void add_number(struct nt_buffer *out, const char *key, s64 number)
{
	add_key(out, key);
	nt_buffer_printf(out, "%lld", number);
}

static void add_clock(struct nt_buffer *out, const struct navtty_engine *engine)
{
	const struct navtty_clock_status *status = &engine->timing.status;

	open_group(out, "clock", '{');
	add_text(out, "state", navtty_clock_state_name((int)status->state));
	add_text(out, "reason", navtty_clock_reason_name((int)status->reason));
	if (status->uncertainty_ns != NAVTTY_UNCERTAINTY_UNKNOWN)
		add_number(out, "uncertainty_ns", status->uncertainty_ns);
	open_group(out, "warnings", '[');
	for (u32 left = status->warnings; left; left &= left - 1)
		add_text(out, NULL, navtty_clock_warning_name(BIT(__ffs64(left))));
	nt_buffer_add_text(out, "]}");
}

static const char *port_state(const struct nt_port *port)
{
	if (!port->source)
		return "closed";
	if (port->silent)
		return "silent";
	return port->has_framed ? "receiving" : "waiting";
}

static void add_port(struct nt_buffer *out, const struct navtty_engine *engine,
		     const struct nt_port *port)
{
	int health = navtty_vessel_get_sensor_health(engine->plan->views[0].vessel, port->index,
						     engine->now_ns);
	const struct navtty_line *line = port->source ? navtty_source_get_line(port->source) : NULL;

	open_group(out, NULL, '{');
	add_text(out, "name", port->section->name);
	add_text(out, "source", port->section->port.source.text);
	add_text(out, "state", port_state(port));
	add_text(out, "fault", port->resource.fault);
	add_text(out, "line", line ? navtty_line_describe(line) : NULL);
	if (port->source && navtty_source_get_port(port->source) >= 0)
		add_number(out, "module_port", navtty_source_get_port(port->source));
	add_text(out, "health", navtty_health_name(health));
	if (port->frames) {
		add_text(out, "type", navtty_format_name(port->last_format));
		add_text(out, "stamp_source", navtty_stamp_source_name(port->stamp_source));
		add_number(out, "age_ms", (engine->now_ns - port->heard_ns) / NSEC_PER_MSEC);
	}
	add_number(out, "frames", (s64)port->frames);
	add_number(out, "rejected_bytes", (s64)port->rejected_bytes);
	add_number(out, "lost_records", (s64)port->lost_records);
	add_number(out, "gaps", port->resource.gaps);
	if (port->resource.gaps)
		add_number(out, "last_gap_ms", port->resource.last_gap_ns / NSEC_PER_MSEC);
	nt_buffer_add_byte(out, '}');
}

static const char *output_state(const struct nt_output *output)
{
	if (!nt_line_is_open(output->line))
		return "closed";
	return output->fault[0] ? "withholding" : "open";
}

static void add_output(struct nt_buffer *out, const struct nt_output *output)
{
	const struct nt_line *line = output->line;
	const struct navtty_sink *sink = line->sink.handle;
	enum nt_sink_kind kind = output->params->sink_kind;

	open_group(out, NULL, '{');
	add_text(out, "name", output->section->name);
	add_text(out, "to", output->params->to.text);
	add_text(out, "format", output->params->format.text);
	add_text(out, "state", output_state(output));
	add_text(out, "fault", line->sink.fault[0] ? line->sink.fault : output->fault);
	add_number(out, "sent", (s64)output->sent);
	add_number(out, "flagged", (s64)output->flagged);
	add_number(out, "withheld", (s64)output->withheld);
	add_number(out, "dropped", (s64)output->dropped);
	add_number(out, "stalls", (s64)(line->flushes + (sink ? sink->clients_dropped : 0)));
	if (sink && (kind == NT_SINK_LISTEN || kind == NT_SINK_PTY))
		add_number(out, "clients", sink->clients);
	nt_buffer_add_byte(out, '}');
}

static void add_suppliers(struct nt_buffer *out, const struct navtty_engine *engine)
{
	open_group(out, "suppliers", '{');
	for (int group = 0; navtty_vessel_group_name(group); group++) {
		int port = navtty_vessel_get_supplier(engine->plan->views[0].vessel, group,
						      engine->now_ns);

		if (port >= 0)
			add_text(out, navtty_vessel_group_name(group),
				 engine->plan->ports[port]->section->name);
	}
	nt_buffer_add_byte(out, '}');
}

static void add_disks(struct nt_buffer *out, const struct navtty_engine *engine)
{
	const struct nt_section *section = nt_engine_section(engine, NT_SECTION_RECORD);
	const char *directories[NT_DISKS] = {
		section->record.directory.text, section->record.second_directory.text
	};

	open_group(out, "recording", '[');
	for (int i = 0; i < NT_DISKS && directories[i]; i++) {
		open_group(out, NULL, '{');
		add_text(out, "directory", directories[i]);
		add_text(out, "fault", nt_recording_fault(&engine->disks[i]));
		nt_buffer_add_byte(out, '}');
	}
	nt_buffer_add_byte(out, ']');
}

static void add_alerts(struct nt_buffer *out, const struct navtty_engine *engine)
{
	open_group(out, "alerts", '[');
	for (int i = 0; i < engine->alarm_count; i++) {
		const struct nt_alarm *alarm = &engine->alarms[i];
		int state = navtty_alerts_get_state(engine->alerts, alarm->alert);

		if (state == NAVTTY_ALERT_NORMAL)
			continue;
		open_group(out, NULL, '{');
		add_number(out, "id", alarm->identifier);
		add_text(out, "state", navtty_alert_state_name(state));
		add_text(out, "text", alarm->text);
		nt_buffer_add_byte(out, '}');
	}
	nt_buffer_add_byte(out, ']');
}

const char *navtty_engine_get_status(struct navtty_engine *engine)
{
	struct nt_buffer *out = &engine->text;
	const struct nt_output *output;
	const struct nt_port *port;
	char utc[NT_TEXT_SIZE + 1];

	if (!navtty_engine_get_vessel(engine))
		return NULL;
	nt_engine_read_time(engine);
	*nt_put_utc(utc, engine->utc_ns, false) = '\0';
	nt_buffer_clear(out);
	open_group(out, NULL, '{');
	add_text(out, "type", "daemon");
	add_text(out, "version", navtty_version());
	add_text(out, "utc", utc);
	add_clock(out, engine);
	open_group(out, "ports", '[');
	nt_for_each(port, engine->plan, port)
		add_port(out, engine, port);
	nt_buffer_add_byte(out, ']');
	add_suppliers(out, engine);
	open_group(out, "outputs", '[');
	nt_for_each(output, engine->plan, output)
		add_output(out, output);
	nt_buffer_add_byte(out, ']');
	add_disks(out, engine);
	add_alerts(out, engine);
	nt_buffer_add_text(out, "}\n");
	if (!nt_buffer_text(out))
		nt_fail(ENOMEM, "out of memory");
	return nt_buffer_text(out);
}
