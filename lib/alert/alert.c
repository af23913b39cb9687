// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The list of alerts, their state machine and the timers. */
#include <stdlib.h>

#include "alert.h"
#include "error.h"

#define SILENCE_NS		(30 * (s64)NSEC_PER_SEC)
#define REPORT_PERIOD_NS	(NT_REPORT_PERIOD_S * (s64)NSEC_PER_SEC)
#define DEFAULT_ESCALATION_NS	(60 * (s64)NSEC_PER_SEC)
#define LONGEST_ESCALATION_S	86400
#define IDENTIFIER_MAX		999
#define INSTANCE_MAX		999999
#define REVISION_MAX		99
#define ESCALATION_MAX		9

/* In the letters of enum navtty_alert_state */
static const struct transition {
	const char *from;
	enum nt_alert_event event;
	char to;
} transitions[] = {
	{ "NU", NT_ALERT_RAISE, 'V' },
	{ "VS", NT_ALERT_CLEAR, 'U' },
	{ "AO", NT_ALERT_CLEAR, 'N' },
	{ "VS", NT_ALERT_ACKNOWLEDGE, 'A' },
	{ "U", NT_ALERT_ACKNOWLEDGE, 'N' },
	{ "V", NT_ALERT_SILENCE, 'S' },
	{ "S", NT_ALERT_SILENCE_OVER, 'V' },
	{ "VSA", NT_ALERT_TRANSFER, 'O' },
	{ "O", NT_ALERT_MANAGER_LOST, 'V' },
};

const char *navtty_alert_state_name(int state)
{
	switch (state) {
	case NAVTTY_ALERT_NORMAL:
		return "normal";
	case NAVTTY_ALERT_UNACKNOWLEDGED:
		return "unacknowledged";
	case NAVTTY_ALERT_SILENCED:
		return "silenced";
	case NAVTTY_ALERT_ACKNOWLEDGED:
		return "acknowledged";
	case NAVTTY_ALERT_TRANSFERRED:
		return "transferred";
	case NAVTTY_ALERT_RECTIFIED:
		return "rectified";
	default:
		return NULL;
	}
}

static void announce(struct navtty_alerts *alerts, struct nt_alert *alert, char old_state)
{
	bool flags_changed =
		nt_alert_is_raised(old_state) != nt_alert_is_raised(alert->state) ||
		nt_alert_is_acknowledged(old_state) != nt_alert_is_acknowledged(alert->state);

	alert->revision = alert->revision % REVISION_MAX + 1;
	alert->entered_ns = alerts->now_ns;
	for (struct navtty_alert_port *port = alerts->ports; port; port = port->next) {
		if (flags_changed)
			nt_send_alr(port, alert);
		nt_send_alf(port, alert);
	}
}

static void enter(struct navtty_alerts *alerts, struct nt_alert *alert, char state)
{
	char old_state = alert->state;

	if (old_state == NAVTTY_ALERT_NORMAL)
		alert->escalation = 0;
	alert->state = state;
	alert->manager = NULL;
	alert->changed_utc_ns = alerts->utc_ns;
	announce(alerts, alert, old_state);
}

bool nt_alert_apply(struct navtty_alerts *alerts, struct nt_alert *alert, enum nt_alert_event event)
{
	for (size_t i = 0; i < ARRAY_SIZE(transitions); i++) {
		if (transitions[i].event == event && strchr(transitions[i].from, alert->state)) {
			enter(alerts, alert, transitions[i].to);
			return true;
		}
	}
	return false;
}

void nt_alerts_reclaim(struct navtty_alerts *alerts, const struct navtty_alert_port *port)
{
	for (int i = 0; i < alerts->count; i++)
		if (alerts->list[i].manager == port)
			nt_alert_apply(alerts, &alerts->list[i], NT_ALERT_MANAGER_LOST);
}

struct navtty_alerts *navtty_alerts_new(void)
{
	struct navtty_alerts *alerts = nt_zalloc(sizeof(*alerts));

	if (alerts)
		alerts->escalation_ns = DEFAULT_ESCALATION_NS;
	return alerts;
}

void navtty_alerts_free(struct navtty_alerts *alerts)
{
	free(alerts);
}

int navtty_alerts_set_escalation(struct navtty_alerts *alerts, int64_t period_ns)
{
	if (period_ns < 0 || period_ns > LONGEST_ESCALATION_S * (s64)NSEC_PER_SEC)
		return nt_fail(ERANGE, "the escalation period is from 0 to %d s",
			       LONGEST_ESCALATION_S);
	alerts->escalation_ns = period_ns;
	return 0;
}

static int find_place(const struct navtty_alerts *alerts, int identifier, int instance)
{
	int place = alerts->count;

	for (int i = alerts->count - 1; i >= 0; i--) {
		if (alerts->list[i].identifier == identifier &&
		    alerts->list[i].instance == instance)
			return i;
		if (!alerts->list[i].identifier)
			place = i;
	}
	return place;
}

int navtty_alerts_add(struct navtty_alerts *alerts, int identifier, int instance, const char *text)
{
	int place = find_place(alerts, identifier, instance);
	struct nt_alert *alert;

	if (identifier < 1 || identifier > IDENTIFIER_MAX)
		return nt_fail(ERANGE, "an alert's identifier is from 1 to %d", IDENTIFIER_MAX);
	if (instance < 1 || instance > INSTANCE_MAX)
		return nt_fail(ERANGE, "an alert's instance is from 1 to %d", INSTANCE_MAX);
	if (place == NT_ALERTS_MAX)
		return nt_fail(ENOSPC, "there can be at most %d alerts", NT_ALERTS_MAX);
	alert = &alerts->list[place];
	if (!alert->identifier)
		*alert = (struct nt_alert){
			.identifier = identifier,
			.instance = instance,
			.state = NAVTTY_ALERT_NORMAL,
			.changed_utc_ns = alerts->utc_ns,
		};
	snprintf(alert->text, sizeof(alert->text), "%s", text);
	alerts->count = max(alerts->count, place + 1);
	return place;
}

int navtty_alerts_get_state(const struct navtty_alerts *alerts, int alert)
{
	if (alert < 0 || alert >= alerts->count || !alerts->list[alert].identifier)
		return nt_fail(EINVAL, "there is no alert %d", alert);
	return alerts->list[alert].state;
}

int navtty_alerts_remove(struct navtty_alerts *alerts, int alert)
{
	int state = navtty_alerts_get_state(alerts, alert);

	if (state < 0)
		return -1;
	if (state != NAVTTY_ALERT_NORMAL)
		enter(alerts, &alerts->list[alert], NAVTTY_ALERT_NORMAL);
	alerts->list[alert].identifier = 0;
	return 0;
}

int navtty_alerts_set_condition(struct navtty_alerts *alerts, int alert, bool raised)
{
	if (navtty_alerts_get_state(alerts, alert) < 0)
		return -1;
	nt_alert_apply(alerts, &alerts->list[alert], raised ? NT_ALERT_RAISE : NT_ALERT_CLEAR);
	return 0;
}

int navtty_alerts_acknowledge(struct navtty_alerts *alerts, int alert)
{
	int state = navtty_alerts_get_state(alerts, alert);

	if (state < 0)
		return -1;
	if (!nt_alert_apply(alerts, &alerts->list[alert], NT_ALERT_ACKNOWLEDGE))
		return nt_fail(EALREADY, "alert %d is %s, so there is nothing to acknowledge",
			       alerts->list[alert].identifier, navtty_alert_state_name(state));
	return 0;
}

static s64 alert_deadline(const struct navtty_alerts *alerts, const struct nt_alert *alert)
{
	if (alert->state == NAVTTY_ALERT_SILENCED)
		return alert->entered_ns + SILENCE_NS;
	if (alert->state == NAVTTY_ALERT_UNACKNOWLEDGED && alerts->escalation_ns)
		return alert->entered_ns + alerts->escalation_ns;
	return S64_MAX;
}

static s64 heartbeat_deadline(const struct navtty_alert_port *port)
{
	return port->heartbeat == NAVTTY_HEARTBEAT_OK || port->heartbeat == NAVTTY_HEARTBEAT_FAULT ?
	       port->heartbeat_due_ns : S64_MAX;
}

static s64 report_deadline(const struct navtty_alert_port *port)
{
	return port->has_reported ? port->report_due_ns : port->alerts->now_ns;
}

static void run_alert_timer(struct navtty_alerts *alerts, struct nt_alert *alert)
{
	if (alert_deadline(alerts, alert) > alerts->now_ns ||
	    nt_alert_apply(alerts, alert, NT_ALERT_SILENCE_OVER))
		return;
	alert->escalation = alert->escalation % ESCALATION_MAX + 1;
	announce(alerts, alert, alert->state);
}

/* Reports keep their beat when a call is a little late, and never come in a burst. */
static void run_report_timer(struct navtty_alert_port *port, s64 now_ns)
{
	s64 due_ns = report_deadline(port);

	if (due_ns > now_ns)
		return;
	nt_send_report(port);
	port->has_reported = true;
	port->report_due_ns = (now_ns - due_ns < REPORT_PERIOD_NS / 2 ? due_ns : now_ns) +
			      REPORT_PERIOD_NS;
}

void navtty_alerts_advance(struct navtty_alerts *alerts, int64_t now_ns, int64_t utc_ns)
{
	alerts->now_ns = now_ns;
	alerts->utc_ns = utc_ns;
	for (struct navtty_alert_port *port = alerts->ports; port; port = port->next) {
		if (heartbeat_deadline(port) <= now_ns) {
			port->heartbeat = NAVTTY_HEARTBEAT_LOST;
			nt_alerts_reclaim(alerts, port);
		}
	}
	for (int i = 0; i < alerts->count; i++)
		run_alert_timer(alerts, &alerts->list[i]);
	for (struct navtty_alert_port *port = alerts->ports; port; port = port->next)
		run_report_timer(port, now_ns);
}

int64_t navtty_alerts_get_deadline(const struct navtty_alerts *alerts)
{
	s64 deadline_ns = S64_MAX;

	for (int i = 0; i < alerts->count; i++)
		deadline_ns = min(deadline_ns, alert_deadline(alerts, &alerts->list[i]));
	for (const struct navtty_alert_port *port = alerts->ports; port; port = port->next) {
		deadline_ns = min(deadline_ns, heartbeat_deadline(port));
		deadline_ns = min(deadline_ns, report_deadline(port));
	}
	return deadline_ns;
}
