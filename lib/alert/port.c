// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Ports, and the commands and heartbeats that come in on them. */
#include <ctype.h>
#include <stdlib.h>

#include "alert.h"
#include "error.h"

#define ALL_SENTENCES		(NAVTTY_ALERT_ALR | NAVTTY_ALERT_ALF | NAVTTY_ALERT_HBT)
#define COMMAND_SIZE		128
#define FIELDS_MAX		8
#define ALL_ALERTS		0
#define ACK_HEARTBEAT_S		60
#define LONGEST_HEARTBEAT_S	999

enum { ACN_MAKER = 2, ACN_IDENTIFIER, ACN_INSTANCE, ACN_COMMAND, ACN_FLAG };
enum { HBT_PERIOD = 1, HBT_STATUS };
enum { ACK_IDENTIFIER = 1 };

/* A refusal repeats what came, so commands are read from their text, not from decoded values. */
struct command {
	char text[COMMAND_SIZE];
	const char *fields[FIELDS_MAX];		/* the address first; missing ones are empty */
	bool malformed;				/* it may be refused, but never obeyed */
};

static bool is_talker(const char *text)
{
	return isupper((u8)text[0]) && (isupper((u8)text[1]) || isdigit((u8)text[1])) && !text[2];
}

struct navtty_alert_port *navtty_alert_port_new(struct navtty_alerts *alerts,
						unsigned int sentences, const char *talker)
{
	struct navtty_alert_port *port;

	talker = talker ?: "HE";
	if (!is_talker(talker)) {
		nt_fail(EINVAL, "a talker is two capital letters, not \"%s\"", talker);
		return NULL;
	}
	if (sentences & ~ALL_SENTENCES) {
		nt_fail(EINVAL, "0x%x is no set of alert sentences", sentences);
		return NULL;
	}
	port = nt_zalloc(sizeof(*port));
	if (!port)
		return NULL;
	port->alerts = alerts;
	port->sentences = sentences;
	memcpy(port->talker, talker, sizeof(port->talker));
	port->next = alerts->ports;
	alerts->ports = port;
	return port;
}

void navtty_alert_port_free(struct navtty_alert_port *port)
{
	struct navtty_alert_port **link;

	if (!port)
		return;
	for (link = &port->alerts->ports; *link != port;)
		link = &(*link)->next;
	*link = port->next;
	nt_alerts_reclaim(port->alerts, port);
	nt_buffer_release(&port->output);
	free(port);
}

enum navtty_heartbeat navtty_alert_port_get_heartbeat(const struct navtty_alert_port *port)
{
	return port->heartbeat;
}

static bool split(const struct navtty_record *record, struct command *command)
{
	const struct navtty_record_header *header = navtty_record_get_header(record);
	char *rest = command->text;
	const u8 *raw;
	size_t size;

	raw = navtty_record_get_raw(record, &size);
	/* A port that names its sensor's format rejects the commands, sound as they are. */
	command->malformed = header->type != NAVTTY_RECORD_FRAME &&
			     header->reject_reason != NAVTTY_REJECT_NOT_SELECTED;
	if (!size || raw[0] != '$' ||
	    (command->malformed && header->reject_reason != NAVTTY_REJECT_SYNTAX))
		return false;
	size = min(size, sizeof(command->text) - 1);
	memcpy(command->text, raw, size);
	command->text[size] = '\0';
	command->text[strcspn(command->text, "*\r\n")] = '\0';
	for (int i = 0; i < FIELDS_MAX; i++)
		command->fields[i] = strsep(&rest, ",") ?: "";
	return true;
}

static bool is_type(const struct command *command, const char *type)
{
	const char *address = command->fields[0];

	return strlen(address) == strlen("$--ACK") && address[1] != 'P' &&
	       !strcmp(address + 3, type);
}

/* By value, since both 099 and 99 occur. Anything else gives -1. */
static long read_number(const char *field)
{
	size_t digits = strspn(field, "0123456789");

	return digits && digits < 9 && !field[digits] ? strtol(field, NULL, 10) : -1;
}

/* One heartbeat may go missing. */
static void hear_heartbeat(struct navtty_alert_port *port, long period_s, bool normal, bool is_hbt)
{
	port->heartbeat = normal ? NAVTTY_HEARTBEAT_OK : NAVTTY_HEARTBEAT_FAULT;
	port->heartbeat_is_hbt = is_hbt;
	port->heartbeat_due_ns = port->alerts->now_ns + (2 * period_s + 1) * (s64)NSEC_PER_SEC;
	if (!normal)
		nt_alerts_reclaim(port->alerts, port);
}

static void receive_hbt(struct navtty_alert_port *port, const struct command *command)
{
	long period_s = strtol(command->fields[HBT_PERIOD], NULL, 10);

	if (period_s < 1 || period_s > LONGEST_HEARTBEAT_S)
		period_s = NT_REPORT_PERIOD_S;
	hear_heartbeat(port, period_s, !strcmp(command->fields[HBT_STATUS], "A"), true);
}

static void receive_ack(struct navtty_alert_port *port, const struct command *command)
{
	long identifier = read_number(command->fields[ACK_IDENTIFIER]);
	struct navtty_alerts *alerts = port->alerts;

	if (!*command->fields[ACK_IDENTIFIER] && !port->heartbeat_is_hbt)
		hear_heartbeat(port, ACK_HEARTBEAT_S, true, false);
	if (identifier <= 0 || !(port->sentences & NAVTTY_ALERT_ALR))
		return;
	for (struct nt_alert *alert = alerts->list; alert < alerts->list + alerts->count; alert++)
		if (alert->identifier == identifier &&
		    !nt_alert_apply(alerts, alert, NT_ALERT_ACKNOWLEDGE))
			nt_send_alr(port, alert);
}

static bool obey(struct navtty_alert_port *port, struct nt_alert *alert, char order)
{
	switch (order) {
	case 'A':
		return nt_alert_apply(port->alerts, alert, NT_ALERT_ACKNOWLEDGE);
	case 'S':
		return nt_alert_apply(port->alerts, alert, NT_ALERT_SILENCE);
	case 'Q':
		nt_send_alf(port, alert);
		return true;
	case 'O':
		if (port->heartbeat != NAVTTY_HEARTBEAT_OK || !port->heartbeat_is_hbt ||
		    !nt_alert_apply(port->alerts, alert, NT_ALERT_TRANSFER))
			return false;
		alert->manager = port;
		return true;
	default:
		return false;
	}
}

/* All alerts may be silenced or asked for at once, but each is acknowledged by itself. */
static bool obey_acn(struct navtty_alert_port *port, const struct command *command)
{
	long identifier = read_number(command->fields[ACN_IDENTIFIER]);
	long instance = read_number(command->fields[ACN_INSTANCE]);
	const char *order = command->fields[ACN_COMMAND];
	struct navtty_alerts *alerts = port->alerts;

	if (command->malformed || *command->fields[ACN_MAKER] || strlen(order) != 1 ||
	    strcmp(command->fields[ACN_FLAG], "C") != 0)
		return false;
	if (identifier == ALL_ALERTS && !strchr("QS", *order))
		return false;
	for (struct nt_alert *alert = alerts->list; alert < alerts->list + alerts->count; alert++) {
		if (identifier != ALL_ALERTS) {
			if (alert->identifier == identifier && alert->instance == instance)
				return obey(port, alert, *order);
		} else if (nt_alert_is_listed(alert)) {
			obey(port, alert, *order);
		}
	}
	return identifier == ALL_ALERTS;
}

static void receive_acn(struct navtty_alert_port *port, const struct command *command)
{
	if ((port->sentences & NAVTTY_ALERT_ALF) && !obey_acn(port, command))
		nt_send_arc(port, command->fields[ACN_MAKER], command->fields[ACN_IDENTIFIER],
			    command->fields[ACN_INSTANCE], command->fields[ACN_COMMAND]);
}

bool navtty_alert_port_receive(struct navtty_alert_port *port, const struct navtty_record *record)
{
	struct command command;

	if (!split(record, &command))
		return false;
	if (is_type(&command, "ACK") && !command.malformed)
		receive_ack(port, &command);
	else if (is_type(&command, "ACN"))
		receive_acn(port, &command);
	else if (is_type(&command, "HBT") && !command.malformed)
		receive_hbt(port, &command);
	else
		return false;
	return true;
}
