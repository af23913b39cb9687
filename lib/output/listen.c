// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A TCP server as a sink. A client's only queue is its socket's. One that
 * cannot take a whole write is reset, so that it gets neither a telegram with a
 * hole nor, later, a backlog that looks new.
 */
#include <netinet/tcp.h>
#include <unistd.h>

#include "sink.h"

#define CLIENT_QUEUE_SIZE	(64 * 1024)
#define CLIENT_STALL_MS		3000

struct client {
	int fd;
	bool ended;	/* it sends no more: it has gone, or only listens */
	struct nt_sink_answer answer;
};

struct listen_sink {
	struct navtty_sink sink;
	unsigned int limit;
	struct client clients[NT_CLIENTS_MAX];
};

static int listen_open(struct navtty_sink *sink, const struct nt_sink_request *request)
{
	struct listen_sink *server = (struct listen_sink *)sink;
	struct nt_address address;

	server->limit = request->clients;
	if (nt_sink_socket(sink, &request->endpoint, SOCK_STREAM, &address))
		return -1;
	if (nt_set_socket_option(sink->fd, SOL_SOCKET, SO_REUSEADDR, 1) ||
	    bind(sink->fd, &address.any, address.size) || listen(sink->fd, NT_CLIENTS_MAX))
		return nt_fail_errno("cannot listen on %s port %u", request->endpoint.host,
				     request->endpoint.port);
	return 0;
}

static void reset_client(struct listen_sink *server, struct client *client)
{
	const struct linger at_once = { .l_onoff = 1 };

	setsockopt(client->fd, SOL_SOCKET, SO_LINGER, &at_once, sizeof(at_once));
	close(client->fd);
	*client = server->clients[--server->sink.clients];
}

static bool make_room(struct listen_sink *server)
{
	if (server->sink.clients < server->limit)
		return true;
	for (unsigned int i = 0; i < server->sink.clients; i++) {
		if (server->clients[i].ended) {
			reset_client(server, &server->clients[i]);
			return true;
		}
	}
	return false;
}

static void accept_clients(struct listen_sink *server)
{
	for (unsigned int i = 0; i < server->limit; i++) {
		int fd = accept4(server->sink.fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);

		if (fd < 0)
			return;
		if (!make_room(server)) {
			server->sink.clients_dropped++;
			close(fd);
			continue;
		}
		nt_set_socket_option(fd, SOL_SOCKET, SO_SNDBUF, CLIENT_QUEUE_SIZE);
		nt_set_socket_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
		nt_set_socket_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, CLIENT_STALL_MS);
		server->clients[server->sink.clients++] = (struct client){ .fd = fd };
	}
}

static ssize_t listen_write(struct navtty_sink *sink, const u8 *bytes, size_t size)
{
	struct listen_sink *server = (struct listen_sink *)sink;

	accept_clients(server);
	for (unsigned int i = sink->clients; i--;) {
		ssize_t sent = send(server->clients[i].fd, bytes, size, MSG_NOSIGNAL);

		if (sent == (ssize_t)size)
			continue;
		sink->clients_dropped += sent >= 0 || errno == EAGAIN || errno == ETIMEDOUT;
		reset_client(server, &server->clients[i]);
	}
	return (ssize_t)size;
}

static int listen_tend(struct navtty_sink *sink)
{
	struct listen_sink *server = (struct listen_sink *)sink;

	for (unsigned int i = sink->clients; i--;) {
		struct client *client = &server->clients[i];
		ssize_t size = nt_sink_read_answers(sink, client->fd, &client->answer);

		client->ended = !size;
		if (size < 0 && errno != EAGAIN) {
			sink->clients_dropped += errno == ETIMEDOUT;
			reset_client(server, client);
		}
	}
	accept_clients(server);
	return 0;
}

static void listen_release(struct navtty_sink *sink)
{
	struct listen_sink *server = (struct listen_sink *)sink;

	while (sink->clients)
		close(server->clients[--sink->clients].fd);
}

const struct nt_sink_ops nt_listen_sink = {
	.size = sizeof(struct listen_sink),
	.open = listen_open,
	.write = listen_write,
	.tend = listen_tend,
	.release = listen_release,
};
