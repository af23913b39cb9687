// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A message of the module as JSON. It is built as a record's detail, whose writer escapes text. */
#include "export.h"
#include "module.h"
#include "text.h"

static const char *const command_names[] = {
	[NAVTTY_CMD_GET_PORT] = "port",
	[NAVTTY_CMD_GET_CLOCK] = "clock",
	[NAVTTY_CMD_PORT_ATTACHED] = "port-attached",
	[NAVTTY_CMD_PORT_CHANGED] = "port-changed",
	[NAVTTY_CMD_PORT_DETACHED] = "port-detached",
	[NAVTTY_CMD_CLOCK_CHANGED] = "clock-changed",
};

static void add_word(struct nt_detail *json, const char *key, const char *word)
{
	nt_detail_add_text(json, key, word ?: "unknown");
}

static void add_port_number(struct nt_detail *json, const char *key, s64 port)
{
	if (port == NAVTTY_PORT_ANY || port == NAVTTY_PORT_EXTERNAL)
		add_word(json, key, port == NAVTTY_PORT_ANY ? "any" : "external");
	else
		nt_detail_add_integer(json, key, port);
}

static void add_attribute(struct nt_detail *json, const struct navtty_info *info, int attribute)
{
	const char *text = navtty_info_get_text(info, attribute);
	const char *key = nt_attribute_name(attribute);
	int64_t value;

	if (text)
		add_word(json, key, text);
	if (!key || !navtty_info_get(info, attribute, &value))
		return;
	if (attribute == NAVTTY_A_STAMP_SOURCE)
		add_word(json, key, navtty_stamp_source_name((int)value));
	else if (attribute == NAVTTY_A_LAST_FORMAT)
		add_word(json, key, navtty_format_name((int)value));
	else if (attribute == NAVTTY_A_PPS_MODE)
		add_word(json, key, navtty_pps_mode_name((int)value));
	else if (attribute == NAVTTY_A_PULSE_PORT || attribute == NAVTTY_A_SENTENCE_PORT)
		add_port_number(json, key, value);
	else
		nt_detail_add_integer(json, key, value);
}

static void add_line(struct nt_detail *json, const struct navtty_line *line)
{
	nt_detail_add_integer(json, "baud", line->baud);
	nt_detail_add_integer(json, "data_bits", line->data_bits);
	nt_detail_add_chars(json, "parity", &line->parity, 1);
	nt_detail_add_integer(json, "stop_bits", line->stop_bits);
	if (line->batching == NAVTTY_BATCHING_FIFO)
		nt_detail_add_integer(json, "fifo_trigger", line->fifo_trigger);
	if (line->batching == NAVTTY_BATCHING_TIMER)
		nt_detail_add_integer(json, "timer_us", line->timer_us);
}

static void add_counters(struct nt_detail *json, const struct navtty_info *info)
{
	nt_detail_open(json, "counters", NT_NODE_OBJECT);
	for (int counter = NAVTTY_COUNTER_RX_BYTES; navtty_counter_name(counter); counter++)
		nt_detail_add_integer(json, navtty_counter_name(counter),
				      (s64)navtty_info_get_counter(info, counter));
	nt_detail_close(json);
}

static void add_clock(struct nt_detail *json, const struct navtty_clock_status *clock)
{
	char utc[NT_TEXT_SIZE];
	const char *end = nt_put_utc(utc, clock->utc_ns, clock->flags & NAVTTY_CLOCK_FLAG_LEAPT);

	add_word(json, "state", navtty_clock_state_name((int)clock->state));
	add_word(json, "reason", navtty_clock_reason_name((int)clock->reason));
	if (clock->state != NAVTTY_CLOCK_NONE)
		nt_detail_add_chars(json, "utc", utc, end - utc);
	if (clock->uncertainty_ns != NAVTTY_UNCERTAINTY_UNKNOWN)
		nt_detail_add_integer(json, "uncertainty_ns", clock->uncertainty_ns);
	nt_detail_add_integer(json, "frequency_ppb", clock->frequency_ppb);
	nt_detail_add_integer(json, "pulse_offset_ns", clock->pulse_offset_ns);
	nt_detail_add_integer(json, "pulse_jitter_ns", clock->pulse_jitter_ns);
	nt_detail_add_integer(json, "pulse_width_ns", clock->pulse_width_ns);
	nt_detail_add_integer(json, "sentence_delay_ns", clock->sentence_delay_ns);
	nt_detail_add_integer(json, "pulses", clock->pulses);
	nt_detail_add_integer(json, "glitches", clock->glitches);
	if (clock->pulse_port != NAVTTY_PORT_ANY)
		add_port_number(json, "active_pulse_port", clock->pulse_port);
	if (clock->sentence_port != NAVTTY_PORT_ANY)
		add_port_number(json, "active_sentence_port", clock->sentence_port);
	nt_detail_open(json, "warnings", NT_NODE_ARRAY);
	for (u32 left = clock->warnings; left; left &= left - 1)
		add_word(json, NULL, navtty_clock_warning_name(left & -left));
	nt_detail_close(json);
}

const char *navtty_info_to_json(const struct navtty_info *info)
{
	struct nt_buffer *line = (struct nt_buffer *)&info->json;
	bool is_named = info->command < (int)ARRAY_SIZE(command_names);
	struct navtty_record record = {};
	const char *json;
	size_t size;

	navtty_record_clear(&record);
	add_word(&record.detail, "type", is_named ? command_names[info->command] : NULL);
	for (int attribute = 1; attribute <= NAVTTY_A_MAX; attribute++)
		add_attribute(&record.detail, info, attribute);
	if (navtty_info_get_line(info))
		add_line(&record.detail, &info->line);
	if (info->attributes[NAVTTY_A_COUNTERS])
		add_counters(&record.detail, info);
	if (navtty_info_get_clock(info))
		add_clock(&record.detail, &info->clock);

	json = nt_record_detail_to_json(&record, &size);
	nt_buffer_clear(line);
	if (json)
		nt_buffer_printf(line, "%.*s\n", (int)size, json);
	nt_record_release(&record);
	return json ? nt_buffer_text(line) : NULL;
}
