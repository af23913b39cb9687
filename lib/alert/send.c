// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sentences that go out on a port. */
#include <stdarg.h>

#include "alert.h"
#include "text.h"

#define SENTENCE_MAX	82
#define BODY_MAX	(SENTENCE_MAX - (sizeof("*hh\r\n") - 1))
#define ALC_ENTRIES	4
#define ECHO_MAX	8

/* Beyond this much that nobody has taken, sentences are dropped; the next report makes up. */
#define BACKLOG_MAX	65536

struct sentence {
	char text[SENTENCE_MAX + 1];
	size_t length;
};

static __printf(2, 3) void add(struct sentence *sentence, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(sentence->text + sentence->length, BODY_MAX + 1 - sentence->length, format, args);
	va_end(args);
	sentence->length = strlen(sentence->text);
}

/* As a field of its own. Reserved characters become ^hh, and what does not fit is cut off. */
static void add_text(struct sentence *sentence, const char *text, size_t most)
{
	size_t end;

	add(sentence, ",");
	end = min(BODY_MAX, sentence->length + most);
	for (; *text; text++) {
		u8 byte = *text;
		bool plain = byte >= ' ' && byte < 0x7f && !strchr("$*,!\\^~", byte);

		if (sentence->length + (plain ? 1 : 3) > end)
			return;
		if (plain)
			add(sentence, "%c", byte);
		else
			add(sentence, "^%02X", byte);
	}
}

static void add_time(struct sentence *sentence, s64 utc_ns)
{
	int hundredths = (int)((utc_ns - nt_midnight_of(utc_ns)) / (NSEC_PER_SEC / 100));

	add(sentence, ",%02d%02d%02d.%02d", hundredths / 360000, hundredths / 6000 % 60,
	    hundredths / 100 % 60, hundredths % 100);
}

static struct sentence begin(const struct navtty_alert_port *port, const char *type)
{
	struct sentence sentence = { };

	add(&sentence, "$%s%s", port->talker, type);
	return sentence;
}

static void drop_taken(struct navtty_alert_port *port)
{
	if (port->output_taken)
		nt_buffer_clear(&port->output);
	port->output_taken = false;
}

static void finish(struct navtty_alert_port *port, const struct sentence *sentence)
{
	u8 checksum = 0;

	for (size_t i = 1; i < sentence->length; i++)
		checksum ^= (u8)sentence->text[i];
	drop_taken(port);
	if (port->output.size < BACKLOG_MAX)
		nt_buffer_printf(&port->output, "%s*%02X\r\n", sentence->text, checksum);
}

const uint8_t *navtty_alert_port_take(struct navtty_alert_port *port, size_t *size)
{
	drop_taken(port);
	port->output_taken = true;
	*size = port->output.size;
	return *size ? port->output.data : (const u8 *)"";
}

void nt_send_alr(struct navtty_alert_port *port, const struct nt_alert *alert)
{
	struct sentence sentence = begin(port, "ALR");

	if (!(port->sentences & NAVTTY_ALERT_ALR))
		return;
	add_time(&sentence, alert->changed_utc_ns);
	add(&sentence, ",%03d,%c,%c", alert->identifier,
	    nt_alert_is_raised(alert->state) ? 'A' : 'V',
	    nt_alert_is_acknowledged(alert->state) ? 'A' : 'V');
	add_text(&sentence, alert->text, BODY_MAX);
	finish(port, &sentence);
}

/* Always of category B and priority "warning", as a gyrocompass's */
void nt_send_alf(struct navtty_alert_port *port, const struct nt_alert *alert)
{
	struct sentence sentence = begin(port, "ALF,1,1,1");

	if (!(port->sentences & NAVTTY_ALERT_ALF))
		return;
	add_time(&sentence, alert->changed_utc_ns);
	add(&sentence, ",B,W,%c,,%d,%d,%d,%d", alert->state, alert->identifier, alert->instance,
	    alert->revision ?: 1, alert->escalation);
	add_text(&sentence, alert->text, BODY_MAX);
	finish(port, &sentence);
}

void nt_send_arc(struct navtty_alert_port *port, const char *maker, const char *identifier,
		 const char *instance, const char *command)
{
	struct sentence sentence = begin(port, "ARC");

	add_time(&sentence, port->alerts->utc_ns);
	add_text(&sentence, maker, ECHO_MAX);
	add_text(&sentence, identifier, ECHO_MAX);
	add_text(&sentence, instance, ECHO_MAX);
	add_text(&sentence, command, ECHO_MAX);
	finish(port, &sentence);
}

static void send_alrs(struct navtty_alert_port *port, const struct nt_alert **listed, int count)
{
	struct sentence idle = begin(port, "ALR,,,V,V,");

	for (int i = 0; i < count; i++)
		nt_send_alr(port, listed[i]);
	if (!count)
		finish(port, &idle);
}

static void send_alcs(struct navtty_alert_port *port, const struct nt_alert **listed, int count)
{
	int total = max(1, (count + ALC_ENTRIES - 1) / ALC_ENTRIES);

	for (int number = 0; number < total; number++) {
		struct sentence sentence = begin(port, "ALC");
		int entries = min(ALC_ENTRIES, count - number * ALC_ENTRIES);

		add(&sentence, ",%d,%d,1,%d", total, number + 1, entries);
		for (int i = 0; i < entries; i++, listed++)
			add(&sentence, ",,%d,%d,%d", (*listed)->identifier, (*listed)->instance,
			    (*listed)->revision);
		finish(port, &sentence);
	}
}

static void send_hbt(struct navtty_alert_port *port, bool normal)
{
	struct sentence sentence = begin(port, "HBT");

	add(&sentence, ",%d,%c,%d", NT_REPORT_PERIOD_S, normal ? 'A' : 'V', port->heartbeats_sent);
	port->heartbeats_sent = (port->heartbeats_sent + 1) % 10;
	finish(port, &sentence);
}

void nt_send_report(struct navtty_alert_port *port)
{
	const struct nt_alert *listed[NT_ALERTS_MAX];
	bool normal = true;
	int count = 0;

	for (int i = 0; i < port->alerts->count; i++) {
		const struct nt_alert *alert = &port->alerts->list[i];

		if (!nt_alert_is_listed(alert))
			continue;
		listed[count++] = alert;
		if (nt_alert_is_raised(alert->state))
			normal = false;
	}
	if (port->sentences & NAVTTY_ALERT_ALR)
		send_alrs(port, listed, count);
	if (port->sentences & NAVTTY_ALERT_ALF)
		send_alcs(port, listed, count);
	if (port->sentences & NAVTTY_ALERT_HBT)
		send_hbt(port, normal);
}
