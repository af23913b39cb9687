// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <netlink/genl/ctrl.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "error.h"
#include "module.h"

#define GROUP_BUFFER_SIZE	(4 * 1024 * 1024)

static int connect_channel(struct nt_channel *channel)
{
	int error, fd, on = 1;

	channel->socket = nl_socket_alloc();
	if (!channel->socket)
		return nt_fail(ENOMEM, "out of memory");
	error = genl_connect(channel->socket);
	if (error)
		return nt_fail(EPROTONOSUPPORT, "cannot reach the module through netlink: %s",
			       nl_geterror(error));
	fd = nl_socket_get_fd(channel->socket);
	setsockopt(fd, SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on));
	setsockopt(fd, SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on));
	return 0;
}

int nt_module_missing(void)
{
	return nt_fail(EPROTONOSUPPORT, "the module is not loaded: try \"modprobe navtty\"");
}

static int find_family(struct navtty_module *module)
{
	module->family = genl_ctrl_resolve(module->requests.socket, NAVTTY_GENL_NAME);
	if (module->family < 0)
		return nt_module_missing();
	return 0;
}

struct navtty_module *navtty_module_open(void)
{
	struct navtty_module *module = nt_zalloc(sizeof(*module));
	int error_number;

	if (!module || (!connect_channel(&module->requests) && !find_family(module)))
		return module;
	error_number = errno;
	navtty_module_close(module);
	errno = error_number;
	return NULL;
}

void navtty_module_close(struct navtty_module *module)
{
	if (!module)
		return;
	nl_socket_free(module->requests.socket);
	nl_socket_free(module->group.socket);
	nt_buffer_release(&module->info.json);
	free(module);
}

/* nl_recvmsgs() would allocate for each message, and loses errno and the extended ack. */
static struct nlmsghdr *next_message(struct nt_channel *channel, int flags)
{
	struct nlmsghdr *message;

	while (!channel->next || !nlmsg_ok(channel->next, channel->left)) {
		ssize_t size = recv(nl_socket_get_fd(channel->socket), channel->data,
				    sizeof(channel->data), flags);

		if (size < 0 && errno == EINTR)
			continue;
		if (size < 0) {
			nt_fail_errno("cannot receive from the module");
			return NULL;
		}
		channel->next = (struct nlmsghdr *)channel->data;
		channel->left = (int)size;
	}
	message = channel->next;
	channel->next = nlmsg_next(message, &channel->left);
	return message;
}

static int put_setting(struct nl_msg *message, const struct nt_setting *setting)
{
	if (setting->text)
		return nla_put_string(message, setting->attribute, setting->text);
	switch (nt_attribute_size(setting->attribute)) {
	case sizeof(u8):
		return nla_put_u8(message, setting->attribute, setting->value);
	case sizeof(u32):
		return nla_put_u32(message, setting->attribute, setting->value);
	default:
		return nla_put_s64(message, setting->attribute, setting->value);
	}
}

static int send_request(struct navtty_module *module, int command, int flags,
			const struct nt_setting *settings, u32 *sequence)
{
	struct nl_msg *message = nlmsg_alloc();
	int error = -NLE_NOMEM;

	if (message && genlmsg_put(message, NL_AUTO_PORT, NL_AUTO_SEQ, module->family, 0, flags,
				   command, NAVTTY_GENL_VERSION))
		error = 0;
	for (; settings && settings->attribute && !error; settings++)
		error = put_setting(message, settings);
	if (!error) {
		error = nl_send_auto(module->requests.socket, message);
		*sequence = nlmsg_hdr(message)->nlmsg_seq;
	}
	nlmsg_free(message);
	return error < 0 ? nt_fail(EIO, "cannot send to the module: %s", nl_geterror(error)) : 0;
}

static int take_ack(struct nlmsghdr *message)
{
	const struct nlmsgerr *ack = nlmsg_data(message);
	struct nlattr *text = NULL;

	if (!ack->error)
		return 0;
	if (message->nlmsg_flags & NLM_F_ACK_TLVS)
		text = nlmsg_find_attr(message, sizeof(*ack), NLMSGERR_ATTR_MSG);
	if (text)
		return nt_fail(-ack->error, "%.*s", nla_len(text), nla_get_string(text));
	if (ack->error == -EPERM)
		return nt_fail(EPERM, "changing the module's settings needs CAP_NET_ADMIN");
	return nt_fail(-ack->error, "the module refused: %s", strerror(-ack->error));
}

/* Returns 1 with a reply in module->info, 0 after the last, or -1. */
static int next_reply(struct navtty_module *module, u32 sequence)
{
	struct nlmsghdr *message;

	do {
		message = next_message(&module->requests, 0);
		if (!message)
			return -1;
	} while (message->nlmsg_seq != sequence);
	if (message->nlmsg_type == NLMSG_ERROR)
		return take_ack(message);
	if (message->nlmsg_type == NLMSG_DONE)
		return 0;
	return nt_info_parse(&module->info, message) ? -1 : 1;
}

/* The ack that follows a reply is passed over by the next request, for its sequence number. */
int nt_module_request(struct navtty_module *module, int command, const struct nt_setting *settings)
{
	u32 sequence = 0;

	if (send_request(module, command, 0, settings, &sequence))
		return -1;
	return next_reply(module, sequence) < 0 ? -1 : 0;
}

int navtty_module_list_ports(struct navtty_module *module, int *ports, size_t capacity)
{
	u32 sequence = 0;
	size_t count = 0;
	int result;

	if (send_request(module, NAVTTY_CMD_GET_PORT, NLM_F_DUMP, NULL, &sequence))
		return -1;
	while ((result = next_reply(module, sequence)) > 0) {
		int64_t port;

		if (!navtty_info_get(&module->info, NAVTTY_A_PORT, &port))
			continue;
		if (count < capacity)
			ports[count] = (int)port;
		count++;
	}
	return result ?: (int)count;
}

const struct navtty_info *navtty_module_get_port(struct navtty_module *module, int port)
{
	const struct nt_setting settings[] = { { NAVTTY_A_PORT, port }, {} };

	return nt_module_request(module, NAVTTY_CMD_GET_PORT, settings) ? NULL : &module->info;
}

const struct navtty_info *navtty_module_get_clock(struct navtty_module *module)
{
	return nt_module_request(module, NAVTTY_CMD_GET_CLOCK, NULL) ? NULL : &module->info;
}

/* libnl asks on a socket of its own here, since it stumbles over messages it did not expect. */
static int find_group(const char *group)
{
	struct nl_sock *asker = nl_socket_alloc();
	int id = -1;

	if (asker && !genl_connect(asker))
		id = genl_ctrl_resolve_grp(asker, NAVTTY_GENL_NAME, group);
	nl_socket_free(asker);
	return id;
}

static int join(struct navtty_module *module, const char *group)
{
	int fd = nl_socket_get_fd(module->group.socket);
	int buffer_size = GROUP_BUFFER_SIZE;
	int id = find_group(group);

	if (id < 0)
		return nt_fail(EPROTONOSUPPORT, "the module has no group \"%s\"", group);
	if (setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &buffer_size, sizeof(buffer_size)))
		setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &buffer_size, sizeof(buffer_size));
	if (!setsockopt(fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, &id, sizeof(id)))
		return fd;
	if (errno == EPERM)
		return nt_fail(EPERM, "listening to the module's %s needs CAP_NET_ADMIN", group);
	return nt_fail_errno("cannot listen to the module's %s", group);
}

int nt_module_join(struct navtty_module *module, const char *group)
{
	bool connected = module->group.socket || !connect_channel(&module->group);
	int fd = connected ? join(module, group) : -1;
	int error_number = errno;

	if (fd < 0) {
		nl_socket_free(module->group.socket);
		module->group.socket = NULL;
		errno = error_number;
	}
	return fd;
}

int navtty_module_listen(struct navtty_module *module)
{
	if (module->group.socket)
		return nl_socket_get_fd(module->group.socket);
	return nt_module_join(module, NAVTTY_GROUP_EVENTS);
}

const struct navtty_info *navtty_module_read_event(struct navtty_module *module)
{
	struct nlmsghdr *message;

	if (navtty_module_listen(module) < 0)
		return NULL;
	do {
		message = next_message(&module->group, MSG_DONTWAIT);
	} while (message && message->nlmsg_type != module->family);
	return message && !nt_info_parse(&module->info, message) ? &module->info : NULL;
}
