/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The generic netlink client. */
#ifndef NAVTTY_LIB_MODULE_MODULE_H
#define NAVTTY_LIB_MODULE_MODULE_H

#include <navtty.h>
#include <netlink/genl/genl.h>

#include "buffer.h"

#define NT_MESSAGE_MAX	(NAVTTY_RECORD_MAX + 12288)

struct navtty_info {
	int command;
	struct nlattr *attributes[NAVTTY_A_MAX + 1];	/* point into a channel */
	struct navtty_line line;
	struct navtty_clock_status clock;
	struct nt_buffer json;
};

/* A socket, and the messages that it has received and not yet handed out */
struct nt_channel {
	struct nl_sock *socket;
	struct nlmsghdr *next;
	int left;
	u64 data[NT_MESSAGE_MAX / sizeof(u64)];
};

struct navtty_module {
	int family;
	struct navtty_info info;
	struct nt_channel requests;
	struct nt_channel group;
};

/* One attribute of a request: a number, or a text if that is not NULL. A list ends with {}. */
struct nt_setting {
	int attribute;
	s64 value;
	const char *text;
};

/* Sets the error, and returns -1. */
int nt_module_missing(void);

/* The reply, if there is one, is left in module->info. */
int nt_module_request(struct navtty_module *module, int command, const struct nt_setting *settings);

/* Returns the descriptor. navtty_module_read_event() then reads all that were joined. */
int nt_module_join(struct navtty_module *module, const char *group);

int nt_info_parse(struct navtty_info *info, struct nlmsghdr *message);

/* The same limits hold in the module and in user space. */
int nt_setting_check(int attribute, s64 value);

/* The bytes of an attribute that is a number, or 0 */
size_t nt_attribute_size(int attribute);

/* Its key in JSON, or NULL */
const char *nt_attribute_name(int attribute);

#endif /* NAVTTY_LIB_MODULE_MODULE_H */
