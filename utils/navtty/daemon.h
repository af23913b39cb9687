/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a running navttyd says of itself. */
#ifndef NAVTTY_UTILS_DAEMON_H
#define NAVTTY_UTILS_DAEMON_H

#include <jansson.h>

#include "command.h"

/* Fails as navtty_daemon_get_status() does. */
json_t *daemon_get_status(void);
void daemon_print_status(const json_t *status, bool json);
void daemon_print_alerts(const json_t *status);

#endif /* NAVTTY_UTILS_DAEMON_H */
