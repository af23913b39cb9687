// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What an output sends: the vessel's state, or a port's telegrams passed on. */
#include <stdlib.h>
#include <syslog.h>

#include "core/stamps.h"
#include "engine.h"

/* Sensors take a moment to start, so withholding is logged only once it lasts. */
#define WITHHELD_LOG_NS		(3 * NT_SECOND_NS)

/* A telegram whose last byte came longer ago than this is not passed on as live. */
#define FORWARD_AGE_MAX_NS	(2 * NT_SECOND_NS)

/* The measurement that a format exists for, or 0 if it has none */
static int main_quantity_of(const struct navtty_encoder *encoder)
{
	static const int main_ones[] = {
		NAVTTY_Q_ROLL_DEG, NAVTTY_Q_LAT_DEG, NAVTTY_Q_HEADING_DEG, NAVTTY_Q_HEAVE_UP_M,
	};

	for (size_t i = 0; i < ARRAY_SIZE(main_ones); i++)
		if (navtty_encoder_get_use(encoder, main_ones[i]))
			return main_ones[i];
	for (u64 left = NT_MEASUREMENTS; left;) {
		int quantity = (int)nt_take_quantity(&left);

		if (navtty_encoder_get_use(encoder, quantity))
			return quantity;
	}
	return 0;
}

static int add_encoders(struct nt_output *output)
{
	output->encoder_count = nt_config_encoders(output->params, output->encoders);
	if (output->encoder_count < 0)
		return -1;
	for (int i = 0; i < output->encoder_count && output->params->forward.text; i++) {
		output->converters[i] = navtty_converter_new(output->encoders[i]);
		if (!output->converters[i])
			return -1;
	}
	for (int i = 0; i < output->encoder_count && !output->main_quantity; i++)
		output->main_quantity = main_quantity_of(output->encoders[i]);
	return 0;
}

static int add_types(struct nt_output *output)
{
	struct nt_selection selection;

	if (nt_select(&selection, output->params->types.text))
		return -1;
	for (unsigned int i = 0; i < selection.count; i++)
		nt_formats_add(output->types, selection.named[i].format->id);
	return 0;
}

static int set_up(struct navtty_engine *engine, struct nt_output *output, const char *alert_talker)
{
	const struct nt_output_params *params = output->params;

	if ((params->content == NT_CONTENT_TELEGRAMS && add_encoders(output)) ||
	    (params->types.text && add_types(output)))
		return -1;
	if (params->rate_hz.text)
		output->tick_ns = nt_engine_next_tick(engine, nt_output_period_ns(output),
						      -NT_NO_DEADLINE);
	if (params->lowpass_hz.number || params->average.number) {
		output->filter = nt_zalloc(sizeof(*output->filter));
		if (!output->filter)
			return -1;
		nt_filter_init(output->filter, NT_FILTER_RATE_HZ, params->lowpass_hz.number,
			       params->average.number);
		output->sample_ns = nt_engine_next_tick(engine, NT_SECOND_NS / NT_FILTER_RATE_HZ,
							-NT_NO_DEADLINE);
	}
	if (!params->alerts.text)
		return 0;
	output->alert_port = navtty_alert_port_new(engine->alerts,
						   (unsigned int)params->alerts.number,
						   params->talker.text ?: alert_talker);
	return output->alert_port ? 0 : -1;
}

struct nt_output *nt_output_new(struct navtty_engine *engine, const struct nt_section *section,
				const char *alert_talker)
{
	struct nt_output *output = nt_zalloc(sizeof(*output));

	if (!output)
		return NULL;
	output->section = section;
	output->params = &section->output;
	output->tick_ns = NT_NO_DEADLINE;
	output->sample_ns = NT_NO_DEADLINE;
	output->due_ns = NT_NO_DEADLINE;
	for (int i = 0; i < NT_OUTPUT_FORMATS_MAX; i++)
		output->withheld_since_ns[i] = NT_NO_DEADLINE;
	if (!set_up(engine, output, alert_talker))
		return output;
	nt_output_free(output);
	return NULL;
}

void nt_output_free(struct nt_output *output)
{
	for (int i = 0; i < output->encoder_count; i++) {
		navtty_converter_free(output->converters[i]);
		navtty_encoder_free(output->encoders[i]);
	}
	navtty_alert_port_free(output->alert_port);
	free(output->filter);
	free(output);
}

/* The reason is navtty_last_error(). */
static void withhold(struct navtty_engine *engine, struct nt_output *output, int format)
{
	output->withheld++;
	output->withheld_since_ns[format] = min(output->withheld_since_ns[format], engine->now_ns);
	if (output->fault[0] ||
	    engine->now_ns - output->withheld_since_ns[format] < WITHHELD_LOG_NS)
		return;
	snprintf(output->fault, sizeof(output->fault), "%s", navtty_last_error());
	output->fault_encoder = format;
	nt_log(engine, LOG_WARNING, "output %s: withheld: %s", output->section->name,
	       output->fault);
}

/* A line that is only just opening, or a pty that nobody reads, is no loss. */
void nt_output_deliver(struct nt_output *output, const void *bytes, size_t size,
		       const char *subtopic)
{
	const struct navtty_sink *sink = output->line->sink.handle;

	if (nt_line_write(output->line, bytes, size, subtopic))
		output->sent++;
	else if (sink ? output->params->sink_kind != NT_SINK_PTY || sink->clients :
			!nt_line_is_starting(output->line))
		output->dropped++;
}

static void deliver(struct navtty_engine *engine, struct nt_output *output, int format,
		    const void *bytes, size_t size, const char *subtopic)
{
	nt_output_deliver(output, bytes, size, subtopic);
	output->withheld_since_ns[format] = NT_NO_DEADLINE;
	if (output->fault[0] && output->fault_encoder == format) {
		output->fault[0] = '\0';
		nt_log(engine, LOG_INFO, "output %s: sending again", output->section->name);
	}
}

/* The vessel's state has no format to name its type. An MQTT message needs no newline. */
static const void *to_json(struct navtty_engine *engine, const struct nt_output *output,
			   const struct navtty_record *record, size_t *size)
{
	const char *json = navtty_record_to_json(record, size);

	if (json && record == &engine->state) {
		nt_buffer_clear(&engine->text);
		nt_buffer_printf(&engine->text, "{\"type\":\"vessel\"%s", strchr(json, ','));
		json = nt_buffer_text(&engine->text);
		*size = engine->text.size;
	}
	if (json && output->params->route == NT_ROUTE_MQTT)
		--*size;
	return json;
}

static const void *encode_state(struct navtty_engine *engine, struct nt_output *output,
				struct navtty_encoder *encoder, s64 time_ns, s64 utc_ns,
				size_t *size)
{
	struct navtty_record *state = &engine->state;

	if (navtty_vessel_get(output->vessel, time_ns, output->point, output->remote_point, encoder,
			      state))
		return NULL;
	navtty_record_set_time(state, utc_ns);
	state->header.clock_state = max_t(u32, engine->timing.status.state, NAVTTY_CLOCK_HOST);
	if (output->filter)
		nt_filter_apply(output->filter, state);
	/* A telegram of the time alone has no measurement that could be stale. */
	if (encoder && !main_quantity_of(encoder))
		navtty_record_set_health(state, NAVTTY_HEALTH_OK);
	if (output->params->stale.number == NT_STALE_STOP &&
	    state->header.health == NAVTTY_HEALTH_INVALID) {
		nt_fail(ENODATA, "the data is stale or invalid");
		return NULL;
	}
	return encoder ? navtty_encoder_encode(encoder, state, size) :
			 to_json(engine, output, state, size);
}

void nt_output_send_state(struct navtty_engine *engine, struct nt_output *output, s64 due_ns)
{
	s64 time_ns = max(due_ns, output->line->busy_until_ns);
	s64 utc_ns = engine->utc_ns + (time_ns - engine->now_ns);
	bool strobed = false;

	for (int i = 0; i < max(output->encoder_count, 1); i++) {
		size_t size = 0;
		const void *bytes = encode_state(engine, output, output->encoders[i], time_ns,
						 utc_ns, &size);

		if (!bytes) {
			withhold(engine, output, i);
			continue;
		}
		if (!strobed)
			nt_line_strobe(output->line, output->params);
		strobed = true;
		deliver(engine, output, i, bytes, size, NULL);
		output->flagged += engine->state.header.health >= NAVTTY_HEALTH_SETTLING;
	}
	if (output->filter)
		nt_filter_restart_average(output->filter);
}

void nt_output_sample(struct navtty_engine *engine, struct nt_output *output, s64 time_ns)
{
	if (!navtty_vessel_get(output->vessel, time_ns, output->point, NAVTTY_POINT_NONE, NULL,
			       &engine->state))
		nt_filter_add(output->filter, &engine->state);
}

/* JSON says when it arrived, and a file is a log. All else is taken as new by its receiver. */
static bool is_too_old(const struct navtty_engine *engine, const struct nt_output *output,
		       const struct nt_port *port, const struct navtty_record *record, s64 time_ns)
{
	const struct navtty_line *line = navtty_source_get_line(port->source);
	s64 length_ns = line ? (s64)record->header.raw_size * nt_line_character_ns(line) : 0;

	return output->params->content != NT_CONTENT_JSON &&
	       output->params->sink_kind != NT_SINK_FILE &&
	       engine->now_ns - time_ns - length_ns > FORWARD_AGE_MAX_NS;
}

static void pass_on(struct navtty_engine *engine, struct nt_output *output, int format,
		    const void *bytes, size_t size, const char *subtopic)
{
	if (!bytes) {
		withhold(engine, output, format);
	} else if (size) {
		nt_line_strobe(output->line, output->params);
		deliver(engine, output, format, bytes, size, subtopic);
	}
}

void nt_output_forward(struct navtty_engine *engine, struct nt_output *output,
		       const struct nt_port *port, const struct navtty_record *record, s64 time_ns)
{
	enum nt_content content = output->params->content;
	char subtopic[NT_LABEL_SIZE] = "";
	const void *bytes;
	size_t size = 0;

	if (content == NT_CONTENT_RAW ? !record->header.raw_size :
					record->header.type != NAVTTY_RECORD_FRAME)
		return;
	if (is_too_old(engine, output, port, record, time_ns)) {
		output->dropped++;
		return;
	}
	/* Both are names of ours. No text from a sensor gets into a topic. */
	if (output->params->route == NT_ROUTE_MQTT)
		snprintf(subtopic, sizeof(subtopic), "%s/%s", port->section->name,
			 navtty_record_get_type(record));
	for (int i = 0; i < max(output->encoder_count, 1); i++) {
		if (content == NT_CONTENT_RAW)
			bytes = navtty_record_get_raw(record, &size);
		else if (content == NT_CONTENT_JSON)
			bytes = to_json(engine, output, record, &size);
		else
			bytes = navtty_converter_add(output->converters[i], record, &size);
		pass_on(engine, output, i, bytes, size, subtopic);
	}
}

static void report_zeros(struct navtty_engine *engine, struct nt_output *output,
			 const struct navtty_encoder *encoder)
{
	for (u64 left = NT_MEASUREMENTS & ~output->zeroed_logged; left;) {
		int quantity = (int)nt_take_quantity(&left);

		if (navtty_encoder_get_use(encoder, quantity) != NAVTTY_USE_ZEROED)
			continue;
		output->zeroed_logged |= BIT_ULL(quantity);
		nt_log(engine, LOG_WARNING, "output %s: %s went out as 0, since no sensor gave it",
		       output->section->name, navtty_quantity_name(quantity));
	}
}

void nt_output_report(struct navtty_engine *engine, struct nt_output *output)
{
	for (int i = 0; i < output->encoder_count; i++)
		report_zeros(engine, output, output->encoders[i]);
	/* A line that is closed has said so itself. */
	if (output->dropped != output->logged_dropped && nt_line_is_open(output->line))
		nt_log(engine, LOG_WARNING, "output %s: telegrams that could not go in time: %llu",
		       output->section->name, output->dropped - output->logged_dropped);
	output->logged_dropped = output->dropped;
}
