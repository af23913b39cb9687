// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UDP and TCP, with the stamps that the kernel takes when a packet comes in. */
#include <linux/tcp.h>
#include <stdlib.h>

#include "address.h"
#include "host_time.h"
#include "live.h"

#define RECEIVE_BUFFER_SIZE	(4 * 1024 * 1024)
#define CONNECT_TIMEOUT_S	5
#define KEEPALIVE_S		3
#define KEEPALIVE_TRIES		3
#define SLEW_MAX_PPM		500	/* of the kernel's own discipline */
#define STEP_MIN_NS		(100 * NSEC_PER_USEC)

struct socket_source {
	struct nt_live live;
	bool is_stream;
	struct nt_address peer;		/* of the last datagram */
	u32 drops;
	u32 segments;			/* that had come when all was last read */
	s64 drained_ns;			/* the time of the last of those */
	struct nt_host_time checked;	/* when the host clock was last seen to run steadily */
	s64 stepped_ns;			/* its time after the last step */
};

/* A stamp is on CLOCK_REALTIME, and of no use if that may have been set since. */
static bool convert_stamp(struct socket_source *sock, struct nt_host_time now, s64 *time_ns)
{
	s64 elapsed_ns = now.raw_ns - sock->checked.raw_ns;
	s64 moved_ns = llabs(now.real_ns - sock->checked.real_ns - elapsed_ns);

	if (moved_ns > STEP_MIN_NS + elapsed_ns / 1000000 * SLEW_MAX_PPM)
		sock->stepped_ns = now.real_ns;
	sock->checked = now;
	if (*time_ns <= sock->stepped_ns || *time_ns > now.real_ns)
		return false;
	*time_ns += now.raw_ns - now.real_ns;
	return true;
}

static void count_drops(struct socket_source *sock, u32 drops)
{
	struct navtty_loss loss = { .records = drops - sock->drops };

	if (!loss.records)
		return;
	sock->drops = drops;
	navtty_parser_pause(sock->live.parser, NAVTTY_PAUSE_END);
	nt_live_announce(&sock->live, NAVTTY_RECORD_LOSS, &loss, sizeof(loss));
}

/* TCP joins the segments that wait for a reader, and keeps the stamp of the last one only. */
static void find_spread(struct socket_source *sock, s64 time_ns)
{
	struct nt_live *live = &sock->live;
	struct tcp_info info = {};
	socklen_t size = sizeof(info);

	getsockopt(live->source.fd, IPPROTO_TCP, TCP_INFO, &info, &size);
	if (!nt_framer_holds_bytes(nt_parser_framer(live->parser)))
		live->spread_ns = 0;
	if (info.tcpi_data_segs_in != sock->segments + 1)
		live->spread_ns = max(live->spread_ns, nt_distance(time_ns, sock->drained_ns));
	if (info.tcpi_bytes_received == live->received) {
		sock->segments = info.tcpi_data_segs_in;
		sock->drained_ns = time_ns;
	}
}

static void take_message(struct socket_source *sock, struct msghdr *message, size_t size)
{
	struct nt_host_time now = nt_host_time_now();
	struct timespec stamp = {};
	u32 drops = sock->drops;
	bool stamped;
	s64 time_ns;

	for (struct cmsghdr *part = CMSG_FIRSTHDR(message); part;
	     part = CMSG_NXTHDR(message, part)) {
		if (part->cmsg_level == SOL_SOCKET && part->cmsg_type == SCM_TIMESTAMPNS)
			memcpy(&stamp, CMSG_DATA(part), sizeof(stamp));
		if (part->cmsg_level == SOL_SOCKET && part->cmsg_type == SO_RXQ_OVFL)
			memcpy(&drops, CMSG_DATA(part), sizeof(drops));
	}
	count_drops(sock, drops);
	time_ns = nt_timespec_to_ns(stamp);
	stamped = convert_stamp(sock, now, &time_ns);
	time_ns = stamped ? time_ns : now.raw_ns;
	nt_live_take(&sock->live, size, time_ns, stamped ? NAVTTY_STAMP_SOCKET : NAVTTY_STAMP_USER);
	if (sock->is_stream) {
		find_spread(sock, time_ns);
	} else {
		sock->peer.size = message->msg_namelen;
		sock->live.pause_after_data = NAVTTY_PAUSE_GAP;
	}
}

static enum nt_step socket_receive(struct nt_live *live)
{
	struct socket_source *sock = (struct socket_source *)live;
	struct iovec data = { live->data, sizeof(live->data) };
	u64 control[16];
	struct msghdr message = {
		.msg_name = &sock->peer.v6,
		.msg_namelen = sizeof(sock->peer.v6),
		.msg_iov = &data,
		.msg_iovlen = 1,
		.msg_control = control,
		.msg_controllen = sizeof(control),
	};
	ssize_t size = recvmsg(live->source.fd, &message, MSG_DONTWAIT);

	if (size < 0 && errno == EAGAIN)
		return NT_WAIT;
	if (sock->is_stream && size < 0)
		nt_source_warn(&live->source, "the connection broke: %s", strerror(errno));
	if (sock->is_stream && size <= 0)
		return NT_ENDED;
	if (size < 0)
		return nt_fail_errno("cannot receive from %s", live->source.name);
	take_message(sock, &message, size);
	return NT_GOT;
}

static ssize_t socket_write(struct navtty_source *source, const void *bytes, size_t size)
{
	const struct socket_source *sock = (struct socket_source *)source;

	return sendto(source->fd, bytes, size, MSG_DONTWAIT | MSG_NOSIGNAL,
		      sock->peer.size ? &sock->peer.any : NULL, sock->peer.size);
}

static const struct nt_source_ops socket_ops = {
	NT_LIVE_OPS,
	.next = nt_live_next,
	.write = socket_write,
	.release = nt_live_release,
};

static int set_option(const struct navtty_source *source, int level, int option, int value)
{
	return setsockopt(source->fd, level, option, &value, sizeof(value));
}

static int join_group(struct navtty_source *source, const struct nt_endpoint *endpoint,
		      struct nt_address *address)
{
	int level = address->any.sa_family == AF_INET ? IPPROTO_IP : IPPROTO_IPV6;
	int interface = nt_endpoint_find_interface(endpoint);
	struct group_req request = { .gr_interface = interface };

	if (interface < 0)
		return -1;
	memcpy(&request.gr_group, &address->any, address->size);
	if (level == IPPROTO_IPV6)
		address->v6.sin6_scope_id = interface;
	else
		set_option(source, level, IP_MULTICAST_ALL, 0);
	if (set_option(source, SOL_SOCKET, SO_REUSEADDR, 1) ||
	    setsockopt(source->fd, level, MCAST_JOIN_GROUP, &request, sizeof(request)))
		return nt_fail_errno("cannot join %s", source->name);
	return 0;
}

static int bind_udp(struct navtty_source *source, const struct nt_endpoint *endpoint,
		    struct nt_address *address)
{
	if (nt_address_is_multicast(address)) {
		if (join_group(source, endpoint, address))
			return -1;
	} else if (endpoint->interface[0]) {
		return nt_fail(EINVAL, "%s: only a multicast group takes an interface",
			       source->name);
	}
	set_option(source, SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER_SIZE);
	set_option(source, SOL_SOCKET, SO_RXQ_OVFL, 1);
	if (bind(source->fd, &address->any, address->size))
		return nt_fail_errno("cannot listen on %s", source->name);
	return 0;
}

/* Without keep-alive, a sensor that has lost its power would look merely silent for ever. */
static int connect_tcp(struct navtty_source *source, const struct nt_address *address)
{
	const struct timeval timeout = { .tv_sec = CONNECT_TIMEOUT_S };

	setsockopt(source->fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
	set_option(source, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(source, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_S);
	set_option(source, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_S);
	set_option(source, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_TRIES);
	/* Keep-alive rests while aiding is unacknowledged. */
	set_option(source, IPPROTO_TCP, TCP_USER_TIMEOUT,
		   KEEPALIVE_S * (1 + KEEPALIVE_TRIES) * 1000);
	set_option(source, IPPROTO_TCP, TCP_NODELAY, 1);
	if (!connect(source->fd, &address->any, address->size))
		return 0;
	if (errno == EINPROGRESS)
		errno = ETIMEDOUT;
	return nt_fail_errno("cannot connect to %s", source->name);
}

static int open_socket(struct socket_source *sock, const char *text)
{
	struct navtty_source *source = &sock->live.source;
	struct nt_endpoint endpoint;
	struct nt_address address;

	if (nt_endpoint_parse(&endpoint, text) || nt_endpoint_resolve(&endpoint, &address))
		return -1;
	source->fd = socket(address.any.sa_family,
			    (sock->is_stream ? SOCK_STREAM : SOCK_DGRAM) | SOCK_CLOEXEC, 0);
	if (source->fd < 0)
		return nt_fail_errno("cannot open %s", source->name);
	set_option(source, SOL_SOCKET, SO_TIMESTAMPNS, 1);
	sock->checked = nt_host_time_now();
	sock->drained_ns = sock->checked.raw_ns;
	if (sock->is_stream)
		return connect_tcp(source, &address) ?: nt_source_watch(source);
	if (!strncmp(source->name, "udp:", strlen("udp:")))
		return bind_udp(source, &endpoint, &address) ?: nt_source_watch(source);
	if (connect(source->fd, &address.any, address.size))
		return nt_fail_errno("cannot reach %s", source->name);
	return nt_source_watch(source);
}

struct navtty_source *nt_socket_open(const char *name, const char *formats)
{
	struct socket_source *sock = nt_live_new(sizeof(*sock), &socket_ops, name, formats);

	if (!sock)
		return NULL;
	sock->live.receive = socket_receive;
	sock->is_stream = !strncmp(name, "tcp:", 4);
	if (sock->is_stream)
		sock->live.silence = NT_STALLING_SILENCE(NT_MEDIUM_RELAYED);
	if (open_socket(sock, strchr(name, ':') + 1))
		return nt_source_abandon(&sock->live.source);
	return &sock->live.source;
}
