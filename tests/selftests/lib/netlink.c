// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Netlink by hand, since the tests must also send what libnl would refuse to. */
#include <sys/socket.h>

#include "support.h"

static const uint8_t *end_of(const struct nlattr *attribute)
{
	return (const uint8_t *)attribute + NLA_ALIGN(attribute->nla_len);
}

static const struct nlattr *find_between(const void *from, const void *to, uint16_t type)
{
	for (const struct nlattr *at = from; (const void *)at < to; at = (const void *)end_of(at)) {
		must(at->nla_len >= NLA_HDRLEN && (const void *)end_of(at) <= to);
		for (const uint8_t *pad = (const uint8_t *)at + at->nla_len; pad < end_of(at); pad++)
			must(!*pad);
		if ((at->nla_type & NLA_TYPE_MASK) == type)
			return at;
	}
	return NULL;
}

static const struct nlattr *find_top(const struct message *message, uint16_t type)
{
	return find_between(message->attributes,
			    (const uint8_t *)message + message->header.nlmsg_len, type);
}

static const struct nlattr *find_nested(const struct nlattr *nest, uint16_t type)
{
	must(nest);
	return find_between(nest + 1, end_of(nest), type);
}

static uint64_t number_of(const struct nlattr *attribute)
{
	uint64_t value = 0;

	must(attribute && attribute->nla_len - sizeof(*attribute) <= sizeof(value));
	memcpy(&value, attribute + 1, attribute->nla_len - sizeof(*attribute));
	return le64toh(value);
}

const void *find(const struct message *message, uint16_t type)
{
	const struct nlattr *attribute = find_top(message, type);

	return attribute ? attribute + 1 : NULL;
}

uint64_t number_in(const struct message *message, uint16_t type)
{
	return number_of(find_top(message, type));
}

int netlink_open(void)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK };
	int fd = socket(AF_NETLINK, SOCK_RAW, NETLINK_GENERIC), on = 1;

	must(fd >= 0 && !bind(fd, (struct sockaddr *)&address, sizeof(address)));
	must(!setsockopt(fd, SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on)));
	must(!setsockopt(fd, SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on)));
	return fd;
}

static void start_message(struct message *request, uint16_t family, uint8_t command)
{
	request->header = (struct nlmsghdr){
		.nlmsg_len = NLMSG_LENGTH(GENL_HDRLEN),
		.nlmsg_type = family,
		.nlmsg_flags = NLM_F_REQUEST | NLM_F_ACK,
	};
	request->generic = (struct genlmsghdr){ .cmd = command, .version = NAVTTY_GENL_VERSION };
}

static const struct message *get_family(void)
{
	const struct answer *answer;
	struct message request;

	start_message(&request, GENL_ID_CTRL, CTRL_CMD_GETFAMILY);
	put_string(&request, CTRL_ATTR_FAMILY_NAME, NAVTTY_GENL_NAME);
	answer = ask(&request);
	must(!answer->error);
	return &answer->reply;
}

void start_request(struct message *request, uint8_t command)
{
	start_message(request, number_in(get_family(), CTRL_ATTR_FAMILY_ID), command);
}

uint32_t group_id(const char *name)
{
	const struct nlattr *groups = find_top(get_family(), CTRL_ATTR_MCAST_GROUPS);

	for (uint16_t index = 1;; index++) {
		const struct nlattr *group = find_nested(groups, index);
		const struct nlattr *group_name = find_nested(group, CTRL_ATTR_MCAST_GRP_NAME);

		if (group_name && !strcmp((const char *)(group_name + 1), name))
			return number_of(find_nested(group, CTRL_ATTR_MCAST_GRP_ID));
	}
}

int join_group(int fd, uint32_t id)
{
	return setsockopt(fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, &id, sizeof(id)) ? -errno : 0;
}

int listen_to(const char *name)
{
	int fd = netlink_open();

	must(!join_group(fd, group_id(name)));
	return fd;
}

void put(struct message *request, uint16_t type, const void *bytes, size_t size)
{
	uint8_t *at = (uint8_t *)request + request->header.nlmsg_len;
	struct nlattr attribute = { .nla_len = NLA_HDRLEN + size, .nla_type = type };

	memset(at, 0, NLA_ALIGN(attribute.nla_len));
	memcpy(at, &attribute, sizeof(attribute));
	memcpy(at + NLA_HDRLEN, bytes, size);
	request->header.nlmsg_len += NLA_ALIGN(attribute.nla_len);
}

void put_u8(struct message *request, uint16_t type, uint8_t value)
{
	put(request, type, &value, sizeof(value));
}

void put_u32(struct message *request, uint16_t type, uint32_t value)
{
	put(request, type, &value, sizeof(value));
}

void put_string(struct message *request, uint16_t type, const char *text)
{
	put(request, type, text, strlen(text) + 1);
}

void receive(int fd, struct message *message)
{
	must(poll_for(fd, POLLIN, PATIENCE_MS));
	must(recv(fd, message, sizeof(*message), 0) >= (ssize_t)NLMSG_HDRLEN);
}

void receive_command(int fd, uint8_t command, struct message *message)
{
	do {
		receive(fd, message);
	} while (message->generic.cmd != command);
}

static void read_ack(const struct message *message, struct answer *answer)
{
	const struct nlmsgerr *ack = NLMSG_DATA(&message->header);
	const uint8_t *end = (const uint8_t *)message + message->header.nlmsg_len;
	const struct nlattr *text = find_between(ack + 1, end, NLMSGERR_ATTR_MSG);
	const struct nlattr *offset = find_between(ack + 1, end, NLMSGERR_ATTR_OFFS);

	answer->error = ack->error;
	answer->offset = offset ? number_of(offset) : 0;
	snprintf(answer->text, sizeof(answer->text), "%s", text ? (const char *)(text + 1) : "");
}

const struct answer *ask_on(int fd, const struct message *request)
{
	static struct answer answer;
	struct message message;

	write_all(fd, request, request->header.nlmsg_len);
	for (receive(fd, &message); message.header.nlmsg_type != NLMSG_ERROR; receive(fd, &message))
		memcpy(&answer.reply, &message, message.header.nlmsg_len);
	read_ack(&message, &answer);
	return &answer;
}

const struct answer *ask(const struct message *request)
{
	int fd = netlink_open();
	const struct answer *answer = ask_on(fd, request);

	close(fd);
	return answer;
}

static const struct message *reply_to(const struct message *request)
{
	const struct answer *answer = ask(request);

	must(!answer->error);
	return &answer->reply;
}

const struct message *get_port(uint32_t number)
{
	struct message request;

	start_request(&request, NAVTTY_CMD_GET_PORT);
	put_u32(&request, NAVTTY_A_PORT, number);
	return reply_to(&request);
}

uint64_t get_counter(uint32_t number, uint16_t counter)
{
	return number_of(find_nested(find_top(get_port(number), NAVTTY_A_COUNTERS), counter));
}

struct navtty_clock_status get_clock(void)
{
	struct navtty_clock_status status;
	struct message request;
	const void *payload;

	start_request(&request, NAVTTY_CMD_GET_CLOCK);
	payload = find(reply_to(&request), NAVTTY_A_CLOCK_STATUS);
	must(payload);
	memcpy(&status, payload, sizeof(status));
	return status;
}

const struct answer *set_number(uint32_t number, uint16_t type, uint32_t value)
{
	struct message request;

	start_request(&request, NAVTTY_CMD_SET_PORT);
	put_u32(&request, NAVTTY_A_PORT, number);
	if (type == NAVTTY_A_BATCHING || type == NAVTTY_A_INTERRUPT_STAMPS)
		put_u8(&request, type, value);
	else
		put_u32(&request, type, value);
	return ask(&request);
}

const struct answer *set_formats(uint32_t number, const char *formats)
{
	struct message request;

	start_request(&request, NAVTTY_CMD_SET_PORT);
	put_u32(&request, NAVTTY_A_PORT, number);
	put_string(&request, NAVTTY_A_FORMATS, formats);
	return ask(&request);
}

const struct answer *inject_pulse(uint8_t edge, int64_t stamp_ns)
{
	struct message request;

	start_request(&request, NAVTTY_CMD_PULSE);
	put_u8(&request, NAVTTY_A_PULSE_EDGE, edge);
	put(&request, NAVTTY_A_PULSE_STAMP_NS, &stamp_ns, sizeof(stamp_ns));
	return ask(&request);
}
