/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Between the engine's thread, which queues messages, and the one that talks to the broker. */
#ifndef NAVTTY_UTILS_BROKER_H
#define NAVTTY_UTILS_BROKER_H

#include "navttyd.h"

#define SETTING_SIZE	256

/* The keys of [mqtt]. An empty text was not given; without a host there is no broker. */
struct broker_settings {
	char host[SETTING_SIZE];
	char topic[SETTING_SIZE];
	char client_id[SETTING_SIZE];
	char username[SETTING_SIZE];
	char password[SETTING_SIZE];
	char password_file[SETTING_SIZE];
	char ca_file[SETTING_SIZE];
	char certificate_file[SETTING_SIZE];
	char key_file[SETTING_SIZE];
	int port;
	int tls;
	int qos;
};

struct message {
	struct message *next;
	int64_t expires_ns;
	size_t size;
	bool retain;
	char topic[SETTING_SIZE];
	char payload[];
};

/* Whether the settings are no longer @in_use, or the daemon stops */
bool mqtt_settings_changed(const struct broker_settings *in_use);

/* Returns false once the daemon stops. */
bool mqtt_get_settings(struct broker_settings *settings);

/* The oldest message, to be freed, or NULL */
struct message *mqtt_take(void);

/* How many were dropped as too old or too many since the last call */
unsigned long mqtt_count_dropped(void);

void *broker_thread(void *unused);

#endif /* NAVTTY_UTILS_BROKER_H */
