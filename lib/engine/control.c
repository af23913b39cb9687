// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The control socket's server. Its mode lets the daemon's user and group look
 * and acknowledge; only that user and root may send to a sensor.
 */
#include <libgen.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#include "engine.h"
#include "protocol.h"

#define REQUEST_WAIT_NS		(5 * NT_SECOND_NS)

/* Places that those who may only look cannot take */
#define RESERVED_CLIENTS	4

struct listener {
	int fd;
	struct sockaddr_un address;
};

/* A socket that refuses connections was left by a daemon that died. */
static int remove_leftover(const struct sockaddr_un *address)
{
	int probe = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int error_number = 0;
	struct stat status;

	if (probe < 0)
		return nt_fail_errno("cannot make a socket");
	if (connect(probe, (const struct sockaddr *)address, sizeof(*address)))
		error_number = errno;
	close(probe);
	if (!error_number || error_number == EAGAIN)
		return nt_fail(EADDRINUSE, "another navttyd is at %s", address->sun_path);
	if (error_number == ECONNREFUSED && !lstat(address->sun_path, &status) &&
	    S_ISSOCK(status.st_mode))
		unlink(address->sun_path);
	return 0;
}

/* Nobody can connect before listen(), by when the mode is set. */
static int start_listening(struct listener *listener)
{
	struct sockaddr_un copy = listener->address;
	const char *path = listener->address.sun_path;

	if (!strcmp(path, NAVTTY_CONTROL_PATH))
		mkdir(dirname(copy.sun_path), 0755);
	if (remove_leftover(&listener->address))
		return -1;
	listener->fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (listener->fd >= 0 &&
	    !bind(listener->fd, (struct sockaddr *)&listener->address, sizeof(listener->address)) &&
	    !chmod(path, 0660) && !listen(listener->fd, NT_CONTROL_CLIENTS_MAX))
		return 0;
	nt_fail_errno("cannot listen at %s", path);
	if (listener->fd >= 0)
		close(listener->fd);
	return -1;
}

static void *open_listener(const void *address)
{
	struct listener *listener = nt_zalloc(sizeof(*listener));

	if (!listener)
		return NULL;
	memcpy(&listener->address, address, sizeof(listener->address));
	if (!start_listening(listener))
		return listener;
	free(listener);
	return NULL;
}

static void close_listener(void *handle)
{
	struct listener *listener = handle;

	unlink(listener->address.sun_path);
	close(listener->fd);
	free(listener);
}

static const struct nt_job_ops listener_job = {
	sizeof(struct sockaddr_un), open_listener, close_listener
};

static void hang_up(struct navtty_engine *engine, struct nt_control_client *client)
{
	if (client->fd < 0)
		return;
	nt_engine_unwatch(engine, client->fd);
	close(client->fd);
	client->fd = -1;
	client->port = NULL;
}

/* A NULL @text stands for the last error. */
static void reply(const struct nt_control_client *client, const char *text)
{
	char number[16];
	struct iovec parts[] = {
		{ number, snprintf(number, sizeof(number), "%d ", text ? 0 : errno) },
		{ (char *)(text ?: navtty_last_error()), strlen(text ?: navtty_last_error()) },
	};

	sendmsg(client->fd, &(struct msghdr){ .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) },
		MSG_NOSIGNAL);
}

static const char *open_port(struct navtty_engine *engine, struct nt_control_client *client,
			     const char *name)
{
	int index = nt_config_find_port(engine->plan->config, name);
	struct nt_port *port = index < 0 ? NULL : engine->plan->ports[index];

	if (port && !port->source)
		nt_fail(ENODEV, "port %s is not open: %s", port->section->name,
			port->resource.fault[0] ? port->resource.fault : "not yet");
	if (!port || !port->source)
		return NULL;
	client->port = port;
	return client->may_send ? NT_CONTROL_MAY_SEND : "";
}

static const char *answer(struct navtty_engine *engine, struct nt_control_client *client,
			  const char *request)
{
	const char *identifier = nt_after_prefix(request, NT_CONTROL_ACKNOWLEDGE);
	const char *port = nt_after_prefix(request, NT_CONTROL_OPEN);
	long number;
	char *end;

	if (!strcmp(request, NT_CONTROL_STATUS))
		return navtty_engine_get_status(engine);
	if (port)
		return open_port(engine, client, port);
	if (identifier) {
		number = strtol(identifier, &end, 10);
		if (end != identifier && !*end && number == (int)number)
			return navtty_engine_acknowledge(engine, (int)number) ? NULL : "";
	}
	nt_fail(EOPNOTSUPP, "navttyd does not know this request; its version is %s",
		navtty_version());
	return NULL;
}

static const char *why_not_sent(const struct nt_control_client *client)
{
	if (!client->may_send)
		return "only root and the daemon's user may send";
	if (!nt_line_is_open(&client->port->line))
		return "its baud rate is not found yet";
	return "the line is full, or the sensor's address is not known yet";
}

/* What is sent may be a sensor's password, so only its size is logged. */
static bool send_to_sensor(struct navtty_engine *engine, struct nt_control_client *client,
			   const char *bytes, size_t size)
{
	bool sent = client->may_send && nt_line_write(&client->port->line, bytes, size, NULL);

	nt_log(engine, sent ? LOG_INFO : LOG_WARNING, "%s: %s %zu bytes of user %u%s%s",
	       client->port->resource.label, sent ? "sent" : "refused", size, client->user,
	       sent ? "" : ": ", sent ? "" : why_not_sent(client));
	return sent;
}

static void client_ready(struct navtty_engine *engine, struct nt_watch *watch)
{
	struct nt_control_client *client = nt_container_of(watch, struct nt_control_client, watch);
	char message[NT_CONTROL_SEND_MAX + 1];
	ssize_t size = recv(client->fd, message, sizeof(message), 0);

	/* A client that leaves records unread resets, and that is told before its last bytes. */
	if (size < 0 && (errno == EAGAIN || errno == ECONNRESET))
		return;
	if (size <= 0 || size > NT_CONTROL_SEND_MAX) {
		hang_up(engine, client);
	} else if (client->port) {
		if (!send_to_sensor(engine, client, message, size))
			hang_up(engine, client);
	} else {
		message[size] = '\0';
		reply(client, answer(engine, client, message));
		if (!client->port)
			hang_up(engine, client);
	}
}

static void accept_client(struct navtty_engine *engine, struct nt_watch *watch)
{
	const struct listener *listener = engine->control.socket.handle;
	int fd = accept4(listener->fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct ucred peer = { .uid = -1 };
	bool may_send;

	/* Out of descriptors, the socket would stay readable and keep the loop spinning. */
	if (fd < 0 && errno != EAGAIN && errno != ECONNABORTED) {
		nt_fail_errno("cannot accept a client");
		nt_engine_unwatch(engine, listener->fd);
		nt_resource_lose(engine, &engine->control.socket);
	}
	if (fd < 0)
		return;
	getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){ sizeof(peer) });
	may_send = peer.uid == 0 || peer.uid == geteuid();
	for (int i = may_send ? 0 : RESERVED_CLIENTS; i < NT_CONTROL_CLIENTS_MAX; i++) {
		struct nt_control_client *client = &engine->control.clients[i];

		if (client->fd >= 0 || nt_engine_watch(engine, fd, &client->watch))
			continue;
		*client = (struct nt_control_client){
			.watch.ready = client_ready, .fd = fd, .user = peer.uid,
			.may_send = may_send, .connected_ns = engine->now_ns,
		};
		return;
	}
	close(fd);
}

static bool send_record(const struct nt_control_client *client, const struct navtty_record *record)
{
	struct navtty_record_header header = record->header;
	struct navtty_value values[NT_QUANTITY_COUNT];
	struct iovec parts[] = {
		{ &header, sizeof(header) }, { values },
		{ (void *)record->event, min_t(size_t, header.event_size, sizeof(record->event)) },
		{ (void *)record->raw, header.raw_size },
	};

	header.value_count = 0;
	for (u64 left = record->present; left;) {
		unsigned int quantity = nt_take_quantity(&left);

		values[header.value_count++] = (struct navtty_value){
			.quantity = quantity, .value = record->value[quantity],
		};
	}
	parts[1].iov_len = header.value_count * sizeof(values[0]);
	header.header_size = sizeof(header);
	header.event_size = parts[2].iov_len;
	header.size = sizeof(header) + parts[1].iov_len + header.event_size + header.raw_size;
	return sendmsg(client->fd,
		       &(struct msghdr){ .msg_iov = parts, .msg_iovlen = ARRAY_SIZE(parts) },
		       MSG_NOSIGNAL) >= 0;
}

/* A client that falls behind is told how much it missed, as a reader of the module is. */
static bool catch_up(struct nt_control_client *client)
{
	struct navtty_record loss = {};

	if (!client->loss.records)
		return true;
	nt_record_from_event(&loss, NAVTTY_RECORD_LOSS, &client->loss, sizeof(client->loss));
	if (send_record(client, &loss))
		client->loss = (struct navtty_loss){};
	nt_record_release(&loss);
	return !client->loss.records;
}

void nt_control_relay(struct navtty_engine *engine, const struct nt_port *port,
		      const struct navtty_record *record)
{
	for (int i = 0; i < NT_CONTROL_CLIENTS_MAX; i++) {
		struct nt_control_client *client = &engine->control.clients[i];

		if (client->port == port && !(catch_up(client) && send_record(client, record))) {
			client->loss.records++;
			client->loss.bytes += record->header.raw_size;
		}
	}
}

void nt_control_hang_up(struct navtty_engine *engine, const struct nt_port *port)
{
	for (int i = 0; i < NT_CONTROL_CLIENTS_MAX; i++)
		if (engine->control.clients[i].port == port)
			hang_up(engine, &engine->control.clients[i]);
}

void nt_control_init(struct nt_control *control)
{
	control->watch.ready = accept_client;
	for (int i = 0; i < NT_CONTROL_CLIENTS_MAX; i++)
		control->clients[i].fd = -1;
}

void nt_control_release(struct navtty_engine *engine)
{
	const struct listener *listener = engine->control.socket.handle;

	for (int i = 0; i < NT_CONTROL_CLIENTS_MAX; i++)
		hang_up(engine, &engine->control.clients[i]);
	if (listener)
		nt_engine_unwatch(engine, listener->fd);
	nt_resource_release(engine, &engine->control.socket);
}

void nt_control_configure(struct navtty_engine *engine)
{
	const char *path = nt_engine_section(engine, NT_SECTION_DAEMON)->daemon.control.text;
	struct nt_resource *socket = &engine->control.socket;
	struct sockaddr_un address;
	int result = nt_control_address(&address, path);

	if (!result && nt_resource_asks(socket, &address))
		return;
	nt_control_release(engine);
	if (path && *path != '/')
		return;
	if (result || nt_resource_init(socket, &listener_job, &address))
		nt_log(engine, LOG_ERR, "control socket: %s", navtty_last_error());
	snprintf(socket->label, sizeof(socket->label), "control socket");
}

void nt_control_tend(struct navtty_engine *engine)
{
	struct nt_control *control = &engine->control;
	bool opened = nt_resource_tend(engine, &control->socket);
	const struct listener *listener = control->socket.handle;

	if (opened && nt_engine_watch(engine, listener->fd, &control->watch))
		nt_resource_lose(engine, &control->socket);
	for (int i = 0; i < NT_CONTROL_CLIENTS_MAX; i++) {
		struct nt_control_client *client = &control->clients[i];

		if (!client->port && engine->now_ns - client->connected_ns > REQUEST_WAIT_NS)
			hang_up(engine, client);
	}
}
