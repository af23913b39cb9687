// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The engine's alerts: which there are, and their way to and from the outputs that carry them. */
#include <syslog.h>

#include "engine.h"

static struct nt_alarm *find_alarm(struct navtty_engine *engine, int identifier)
{
	for (int i = 0; i < engine->alarm_count; i++)
		if (engine->alarms[i].identifier == identifier)
			return &engine->alarms[i];
	return NULL;
}

struct alarm_list {
	struct nt_alarm alarms[NT_ALARMS_MAX];
	int count;
};

static void want(struct alarm_list *list, const struct nt_param *identifier, const char *name,
		 const char *trouble)
{
	struct nt_alarm *alarm = &list->alarms[list->count];

	if (!identifier->number)
		return;
	*alarm = (struct nt_alarm){
		.identifier = (int)identifier->number, .logged_state = NAVTTY_ALERT_NORMAL,
	};
	snprintf(alarm->text, sizeof(alarm->text), "%s %s", name, trouble);
	list->count++;
}

static void list_wanted(const struct navtty_engine *engine, struct alarm_list *list)
{
	const struct nt_section *section;

	list->count = 0;
	want(list, &nt_engine_section(engine, NT_SECTION_CLOCK)->clock.alert, "clock", "lost");
	want(list, &nt_engine_section(engine, NT_SECTION_RECORD)->record.alert, "recording",
	     "fault");
	nt_for_each_section(section, engine->plan->config, NT_SECTION_PORT) {
		want(list, &section->port.fault_alert, section->name, "fault");
		want(list, &section->port.silence_alert, section->name, "silent");
	}
	nt_for_each_section(section, engine->plan->config, NT_SECTION_OUTPUT)
		want(list, &section->output.heartbeat_alert, section->name, "heartbeat lost");
}

static bool is_wanted(const struct alarm_list *list, const struct nt_alarm *alarm)
{
	for (int i = 0; i < list->count; i++)
		if (list->alarms[i].identifier == alarm->identifier)
			return !strcmp(list->alarms[i].text, alarm->text);
	return false;
}

/* An alert keeps its state if it keeps its identifier and its meaning. */
void nt_alarms_configure(struct navtty_engine *engine)
{
	const struct nt_section *section = nt_engine_section(engine, NT_SECTION_ALERTS);
	struct alarm_list wanted;

	navtty_alerts_set_escalation(engine->alerts,
				     nt_param_ns(&section->alerts.escalation_s, NT_SECOND_NS));
	list_wanted(engine, &wanted);
	for (int i = engine->alarm_count - 1; i >= 0; i--) {
		if (is_wanted(&wanted, &engine->alarms[i]))
			continue;
		navtty_alerts_remove(engine->alerts, engine->alarms[i].alert);
		engine->alarms[i] = engine->alarms[--engine->alarm_count];
	}
	for (int i = 0; i < wanted.count; i++) {
		struct nt_alarm *alarm = &wanted.alarms[i];

		if (find_alarm(engine, alarm->identifier))
			continue;
		alarm->alert = navtty_alerts_add(engine->alerts, alarm->identifier, 1, alarm->text);
		if (alarm->alert >= 0)
			engine->alarms[engine->alarm_count++] = *alarm;
		else
			nt_log(engine, LOG_ERR, "there will be no alert \"%s\": %s", alarm->text,
			       navtty_last_error());
	}
}

/* Call before any change to the list, so that it is dated and then sent. */
static void prepare_change(struct navtty_engine *engine)
{
	navtty_alerts_advance(engine->alerts, engine->now_ns, engine->utc_ns);
	engine->alerts_due_ns = engine->now_ns;
}

void nt_alarm_set(struct navtty_engine *engine, const struct nt_param *identifier, bool raised)
{
	struct nt_alarm *alarm = find_alarm(engine, (int)identifier->number);

	if (!alarm || alarm->raised == raised)
		return;
	alarm->raised = raised;
	prepare_change(engine);
	navtty_alerts_set_condition(engine->alerts, alarm->alert, raised);
}

int navtty_engine_acknowledge(struct navtty_engine *engine, int identifier)
{
	const struct nt_alarm *alarm = find_alarm(engine, identifier);

	if (identifier && !alarm)
		return nt_fail(ENOENT, "there is no alert %d", identifier);
	if (alarm && navtty_alerts_get_state(engine->alerts, alarm->alert) == NAVTTY_ALERT_NORMAL)
		return nt_fail(ENOENT, "alert %d, %s, is not raised", identifier, alarm->text);
	nt_engine_read_time(engine);
	prepare_change(engine);
	for (int i = 0; i < engine->alarm_count; i++)
		if (!alarm || alarm == &engine->alarms[i])
			navtty_alerts_acknowledge(engine->alerts, engine->alarms[i].alert);
	nt_engine_wake(engine);
	return 0;
}

static void receive(struct navtty_engine *engine, const struct nt_output *output,
		    const struct navtty_record *record)
{
	if (!output->alert_port || !record->header.raw_size)
		return;
	prepare_change(engine);
	navtty_alert_port_receive(output->alert_port, record);
}

void nt_alarms_receive(struct navtty_engine *engine, const struct nt_port *port,
		       const struct navtty_record *record)
{
	const struct nt_output *output;

	nt_for_each(output, engine->plan, output)
		if (output->params->answers.ports & BIT(port->index))
			receive(engine, output, record);
}

void nt_alarms_answered(void *data, const u8 *text, size_t size)
{
	const struct nt_line *line = data;
	struct navtty_engine *engine = line->engine;
	const struct navtty_record *record;
	const struct nt_output *output;

	if (!engine->answer_parser)
		engine->answer_parser = navtty_parser_new("ack acn hbt");
	for (size_t done = 0; engine->answer_parser && done <= size;) {
		if (done < size) {
			done += navtty_parser_push(engine->answer_parser, text + done, size - done);
		} else {
			navtty_parser_pause(engine->answer_parser, NAVTTY_PAUSE_END);
			done++;
		}
		while ((record = navtty_parser_next(engine->answer_parser)))
			nt_for_each(output, engine->plan, output)
				if (output->line == line)
					receive(engine, output, record);
	}
}

void nt_alarms_tend(struct navtty_engine *engine)
{
	const struct nt_output *output;

	prepare_change(engine);
	nt_for_each(output, engine->plan, output)
		if (output->alert_port)
			nt_alarm_set(engine, &output->params->heartbeat_alert,
				     navtty_alert_port_get_heartbeat(output->alert_port) >=
				     NAVTTY_HEARTBEAT_FAULT);
}

/* Unlike a measurement, an alert is worth sending late. Housekeeping tries again. */
static void send_sentences(struct nt_output *output)
{
	const u8 *sentences;
	size_t size = 0;

	if (!output->alert_port || nt_line_is_starting(output->line) ||
	    nt_line_is_behind(output->line))
		return;
	sentences = navtty_alert_port_take(output->alert_port, &size);
	if (size)
		nt_output_deliver(output, sentences, size, NULL);
}

static void log_change(struct navtty_engine *engine, struct nt_alarm *alarm)
{
	int state = navtty_alerts_get_state(engine->alerts, alarm->alert);

	if (state != alarm->logged_state)
		nt_log(engine, state == NAVTTY_ALERT_UNACKNOWLEDGED ? LOG_WARNING : LOG_INFO,
		       "alert %d, %s: %s", alarm->identifier, alarm->text,
		       navtty_alert_state_name(state));
	alarm->logged_state = state;
}

s64 nt_alarms_run(struct navtty_engine *engine)
{
	struct nt_output *output;

	if (engine->now_ns < engine->alerts_due_ns)
		return engine->alerts_due_ns;
	navtty_alerts_advance(engine->alerts, engine->now_ns, engine->utc_ns);
	nt_for_each(output, engine->plan, output)
		send_sentences(output);
	for (int i = 0; i < engine->alarm_count; i++)
		log_change(engine, &engine->alarms[i]);
	engine->alerts_due_ns = navtty_alerts_get_deadline(engine->alerts);
	return engine->alerts_due_ns;
}
