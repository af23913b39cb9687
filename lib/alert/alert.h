/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Each alert has one state, ALF's. ALR's two flags are a coarser view of it. */
#ifndef NAVTTY_LIB_ALERT_H
#define NAVTTY_LIB_ALERT_H

#include <navtty.h>

#include "buffer.h"

#define NT_ALERTS_MAX		256
#define NT_ALERT_TEXT_SIZE	64
#define NT_REPORT_PERIOD_S	30

enum nt_alert_event {
	NT_ALERT_RAISE,
	NT_ALERT_CLEAR,
	NT_ALERT_ACKNOWLEDGE,
	NT_ALERT_SILENCE,
	NT_ALERT_TRANSFER,
	NT_ALERT_SILENCE_OVER,
	NT_ALERT_MANAGER_LOST,
};

struct nt_alert {
	int identifier;		/* 0 marks a free place */
	int instance;
	char text[NT_ALERT_TEXT_SIZE];
	char state;		/* enum navtty_alert_state */
	u8 revision;
	u8 escalation;
	s64 changed_utc_ns;
	s64 entered_ns;		/* when the state's timer started */
	const struct navtty_alert_port *manager;	/* has the responsibility */
};

struct navtty_alert_port {
	struct navtty_alerts *alerts;
	struct navtty_alert_port *next;
	unsigned int sentences;
	char talker[3];
	struct nt_buffer output;
	bool output_taken;
	bool has_reported;
	s64 report_due_ns;
	u8 heartbeats_sent;
	enum navtty_heartbeat heartbeat;
	bool heartbeat_is_hbt;	/* not merely an empty ACK */
	s64 heartbeat_due_ns;
};

struct navtty_alerts {
	struct nt_alert list[NT_ALERTS_MAX];
	int count;
	struct navtty_alert_port *ports;
	s64 escalation_ns;
	s64 now_ns;
	s64 utc_ns;
};

static inline bool nt_alert_is_listed(const struct nt_alert *alert)
{
	return alert->identifier && alert->state != NAVTTY_ALERT_NORMAL;
}

static inline bool nt_alert_is_raised(char state)
{
	return state != NAVTTY_ALERT_NORMAL && state != NAVTTY_ALERT_RECTIFIED;
}

static inline bool nt_alert_is_acknowledged(char state)
{
	return state == NAVTTY_ALERT_NORMAL || state == NAVTTY_ALERT_ACKNOWLEDGED ||
	       state == NAVTTY_ALERT_TRANSFERRED;
}

/* Change the state and tell the ports. False if the event means nothing in this state. */
bool nt_alert_apply(struct navtty_alerts *alerts, struct nt_alert *alert,
		    enum nt_alert_event event);

/* Take back the alerts that were transferred to @port's manager. */
void nt_alerts_reclaim(struct navtty_alerts *alerts, const struct navtty_alert_port *port);

/* These send only what the port's choice of sentences includes. */
void nt_send_alr(struct navtty_alert_port *port, const struct nt_alert *alert);
void nt_send_alf(struct navtty_alert_port *port, const struct nt_alert *alert);
void nt_send_arc(struct navtty_alert_port *port, const char *maker, const char *identifier,
		 const char *instance, const char *command);
void nt_send_report(struct navtty_alert_port *port);

#endif /* NAVTTY_LIB_ALERT_H */
