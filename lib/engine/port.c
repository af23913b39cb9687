// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A configured port: keeping it open, and handing its records round. */
#include <stdlib.h>
#include <syslog.h>

#include "engine.h"

/* A flooded port gives way to the others after this many. */
#define RECORDS_PER_TURN	64
#define RECORDS_AT_CLOSE	4096

struct port_request {
	char name[NT_LABEL_SIZE];
	char formats[NT_WORD_SIZE];
	int module_use;
	bool hunts;
	char found_name[NT_LABEL_SIZE];	/* with the settings that hunting found */
};

static struct navtty_source *open_any_source(const struct port_request *request)
{
	const char *formats = request->formats[0] ? request->formats : NULL;
	const char *name = request->found_name[0] ? request->found_name : request->name;
	struct navtty_source *source;

	if (request->module_use != NT_MODULE_OFF && (!request->hunts || request->found_name[0])) {
		source = navtty_source_attach(name, formats);
		if (source || errno != EPROTONOSUPPORT || request->module_use == NT_MODULE_REQUIRED)
			return source;
	}
	return navtty_source_open(name, formats);
}

static void *open_source(const void *data)
{
	const struct port_request *request = data;
	struct navtty_source *source = open_any_source(request);

	if (source && !navtty_source_is_live(source)) {
		navtty_source_close(source);
		nt_fail(EINVAL, "%s is a file; \"navtty replay\" can play it into a port",
			request->name);
		return NULL;
	}
	return source;
}

static void close_source(void *source)
{
	navtty_source_close(source);
}

static const struct nt_job_ops source_job = {
	sizeof(struct port_request), open_source, close_source
};

/* Without the key, a port of the module keeps the formats that it has. */
static void make_request(struct port_request *request, const struct nt_port_params *params)
{
	memset(request, 0, sizeof(*request));
	snprintf(request->name, sizeof(request->name), "%s", params->source_name);
	if (params->format.line)
		snprintf(request->formats, sizeof(request->formats), "%s", params->format.text);
	request->module_use = params->is_tty ? (int)params->module.number : NT_MODULE_OFF;
	request->hunts = params->is_tty && !params->line.baud;
}

static void port_ready(struct navtty_engine *engine, struct nt_watch *watch)
{
	nt_container_of(watch, struct nt_port, watch)->has_backlog = true;
}

struct nt_port *nt_port_new(const struct nt_section *section)
{
	struct nt_port *port = nt_zalloc(sizeof(*port));
	struct port_request request;

	make_request(&request, &section->port);
	if (!port || nt_resource_init(&port->resource, &source_job, &request)) {
		free(port);
		return NULL;
	}
	port->number = -1;
	port->watch.ready = port_ready;
	port->line.port = port;
	return port;
}

bool nt_port_fits(const struct nt_port *port, const struct nt_section *section)
{
	struct port_request request;

	make_request(&request, &section->port);
	return !memcmp(port->resource.request, &request, offsetof(struct port_request, found_name));
}

static void set_latency(struct navtty_engine *engine, struct nt_port *port)
{
	if (navtty_source_set(port->source, NAVTTY_A_LATENCY_NS,
			      nt_param_ns(&port->section->port.latency_ms, NSEC_PER_MSEC)))
		nt_log(engine, LOG_ERR, "%s: latency_ms has no effect: %s", port->resource.label,
		       navtty_last_error());
}

void nt_port_bind(struct navtty_engine *engine, struct nt_port *port, int index)
{
	const struct nt_section *before = port->section;

	port->section = nt_config_port(engine->plan->config, index);
	port->index = index;
	port->line.engine = engine;
	snprintf(port->resource.label, sizeof(port->resource.label), "port %s",
		 port->section->name);
	if (!before)
		port->heard_ns = engine->now_ns;
	else if (port->source &&
		 before->port.latency_ms.number != port->section->port.latency_ms.number)
		set_latency(engine, port);
}

static void let_go(struct navtty_engine *engine, struct nt_port *port)
{
	nt_engine_unwatch(engine, navtty_source_get_fd(port->source));
	nt_control_hang_up(engine, port);
	nt_line_reset(&port->line);
	port->source = NULL;
	port->has_backlog = false;
}

void nt_port_close(struct navtty_engine *engine, struct nt_port *port)
{
	const struct navtty_record *record;

	if (!port->source)
		return;
	for (int i = 0; i < RECORDS_AT_CLOSE; i++) {
		int result = navtty_source_read(port->source, &record, 0);

		if (result > 0)
			nt_recording_write(engine, port, record);
		else if (result < 0 && errno == EAGAIN)
			navtty_source_finish(port->source);
		else
			break;
	}
	let_go(engine, port);
}

static void note_frame(struct navtty_engine *engine, struct nt_port *port,
		       const struct navtty_record *record)
{
	const struct navtty_record_header *header = &record->header;
	const struct navtty_line *line = navtty_source_get_line(port->source);

	if (!port->has_framed) {
		nt_resource_confirm(engine, &port->resource);
		nt_log(engine, LOG_INFO, "%s: receiving %s%s%s; stamps: %s", port->resource.label,
		       navtty_record_get_type(record), line ? " at " : "",
		       line ? navtty_line_describe(line) : "",
		       navtty_stamp_source_name(header->stamp_source));
	}
	if (header->flags & NAVTTY_FLAG_ASSUMED &&
	    !nt_formats_have(port->assumption_logged, header->format)) {
		nt_formats_add(port->assumption_logged, header->format);
		nt_log(engine, LOG_WARNING, "%s: %s", port->resource.label,
		       navtty_record_explain_assumption(record));
	}
	port->has_framed = true;
	port->heard_ns = engine->now_ns;
	port->last_format = header->format;
	port->stamp_source = header->stamp_source;
	port->frames++;
}

static void count(struct navtty_engine *engine, struct nt_port *port,
		  const struct navtty_record *record)
{
	const struct navtty_loss *loss = navtty_record_get_event(record);

	if (record->header.type == NAVTTY_RECORD_FRAME)
		note_frame(engine, port, record);
	else if (record->header.type == NAVTTY_RECORD_REJECTED)
		port->rejected_bytes += record->header.raw_size;
	else if (record->header.type == NAVTTY_RECORD_LOSS)
		port->lost_records += loss->records;
}

/* Outputs come first, since they have a deadline. */
static void hand_round(struct navtty_engine *engine, struct nt_port *port,
		       const struct navtty_record *record)
{
	struct nt_plan *plan = engine->plan;
	s64 time_ns;

	nt_engine_read_time(engine);
	time_ns = engine->time ? engine->now_ns : record->header.stamp_ns;
	for (int i = 0; i < plan->view_count; i++)
		if (plan->views[i].ports & BIT(port->index))
			navtty_vessel_add(plan->views[i].vessel, port->index, record, time_ns);
	nt_schedule_record(engine, port, record, time_ns);
	count(engine, port, record);
	nt_alarms_receive(engine, port, record);
	nt_recording_write(engine, port, record);
	nt_control_relay(engine, port, record);
}

void nt_port_read(struct navtty_engine *engine, struct nt_port *port)
{
	struct port_request *request = port->resource.request;
	const struct navtty_record *record;
	int result = 1;

	for (int i = 0; i < RECORDS_PER_TURN && result > 0; i++) {
		result = navtty_source_read(port->source, &record, 0);
		if (result > 0)
			hand_round(engine, port, record);
	}
	port->has_backlog = result > 0;
	if (result > 0 || (result < 0 && (errno == EAGAIN || errno == EINTR)))
		return;
	if (!result)
		nt_fail(ENODEV, "%s was unplugged or hung up", port->section->port.source.text);
	request->found_name[0] = '\0';
	let_go(engine, port);
	nt_resource_lose(engine, &port->resource);
}

static void warn_of_user_space(struct navtty_engine *engine, const struct nt_port *port)
{
	u32 pulse_ports = nt_engine_section(engine, NT_SECTION_CLOCK)->clock.pulse_port.ports;
	const struct nt_output *output;

	nt_for_each(output, engine->plan, output)
		pulse_ports |= output->params->on_pulse.ports;
	if (port->section->port.module.number == NT_MODULE_AUTO)
		nt_log(engine, LOG_WARNING, "%s: %s", port->resource.label,
		       "without the navtty module, stamps are taken in user space and can be late");
	if (pulse_ports & BIT(port->index))
		nt_log(engine, LOG_ERR, "%s: its pulse cannot be seen without the navtty module",
		       port->resource.label);
}

/* Only user space can hunt for a baud rate. Once it is found, the module takes the port over. */
static void end_hunt(struct navtty_engine *engine, struct nt_port *port)
{
	const struct navtty_line *line = navtty_source_get_line(port->source);
	struct port_request *request = port->resource.request;
	struct navtty_module *module;

	snprintf(request->found_name, sizeof(request->found_name), "%.*s,%u,%u%c%u",
		 (int)strcspn(request->name, ","), request->name, line->baud, line->data_bits,
		 line->parity, line->stop_bits);
	module = request->module_use == NT_MODULE_AUTO ? navtty_module_open() : NULL;
	navtty_module_close(module);
	if (!module && request->module_use != NT_MODULE_REQUIRED) {
		warn_of_user_space(engine, port);
		return;
	}
	nt_port_close(engine, port);
	nt_job_close(engine->workers, &source_job, port->resource.handle);
	port->resource.handle = NULL;
}

static bool is_hunting(const struct nt_port *port)
{
	const struct port_request *request = port->resource.request;

	return request->hunts && !request->found_name[0];
}

static void start_reading(struct navtty_engine *engine, struct nt_port *port)
{
	const struct nt_port_params *params = &port->section->port;
	struct navtty_source *source = port->resource.handle;
	bool in_module = navtty_source_get_port(source) >= 0;

	if (nt_engine_watch(engine, navtty_source_get_fd(source), &port->watch)) {
		nt_resource_lose(engine, &port->resource);
		return;
	}
	port->source = source;
	port->has_backlog = true;
	if (port->has_framed)
		nt_recording_mark_gap(engine, port);
	port->has_framed = false;
	if (!in_module)
		navtty_source_set(source, NAVTTY_A_PORT, port->number);
	if (params->latency_ms.line)
		set_latency(engine, port);
	nt_timing_adopt(engine, port);
	if (!port->resource.fault[0])
		nt_log(engine, LOG_INFO, "%s: opened %s", port->resource.label,
		       params->source_name);
	if (params->is_tty && !in_module && !is_hunting(port))
		warn_of_user_space(engine, port);
}

static void watch_silence(struct navtty_engine *engine, struct nt_port *port)
{
	const struct nt_port_params *params = &port->section->port;
	s64 limit_ns = nt_param_ns(&params->silence_s, NT_SECOND_NS);
	bool silent = limit_ns && engine->now_ns - port->heard_ns > limit_ns;
	const char *diagnosis;

	if (silent && !port->silent && port->source) {
		diagnosis = navtty_source_diagnose(port->source);
		nt_log(engine, LOG_WARNING, "%s: no telegram for %g s%s%s", port->resource.label,
		       params->silence_s.number, diagnosis ? ": " : "", diagnosis ?: "");
	}
	port->silent = silent;
	nt_alarm_set(engine, &params->silence_alert, silent);
}

void nt_port_tend(struct navtty_engine *engine, struct nt_port *port)
{
	int health = navtty_vessel_get_sensor_health(engine->plan->views[0].vessel, port->index,
						     engine->now_ns);

	if (port->source && port->has_framed && is_hunting(port))
		end_hunt(engine, port);
	if (nt_resource_tend(engine, &port->resource))
		start_reading(engine, port);
	watch_silence(engine, port);
	/* Falling silent does not mend a fault. */
	if (health >= 0)
		nt_alarm_set(engine, &port->section->port.fault_alert,
			     health == NAVTTY_HEALTH_INVALID);
}
