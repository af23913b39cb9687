// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The connection to the MQTT broker. libmosquitto queues without limit, so it is
 * given only a few messages at a time, and each connection gets a new client.
 */
#include <errno.h>
#include <mosquitto.h>
#include <poll.h>
#include <string.h>

#include "broker.h"

#define IN_FLIGHT_MAX	20
#define KEEPALIVE_S	10
#define POLL_MS		20
#define RETRY_NS	NS_PER_S
#define FLUSH_NS	(NS_PER_S / 2)
#define REPORT_NS	(10 * NS_PER_S)

struct session {
	struct broker_settings settings;
	struct mosquitto *client;
	bool connected;
	char cause[SETTING_SIZE * 2];
	char logged_cause[SETTING_SIZE * 2];

	/* A ring of those not yet confirmed. They outlive a connection, to be sent again. */
	struct message *in_flight[IN_FLIGHT_MAX];
	int oldest;
	int held;
	int sent;		/* of those, on this connection */
	bool announcing;	/* the next confirmation is that of "online" */
};

static void note_cause(struct session *session, const char *what, const char *why)
{
	if (!session->cause[0])
		snprintf(session->cause, sizeof(session->cause), "%s%s%s", what, *what ? ": " : "",
			 why);
}

static bool check(struct session *session, const char *what, int result)
{
	/* libmosquitto 2.0.11 has no words for this one. */
	if (result == MOSQ_ERR_KEEPALIVE)
		note_cause(session, what, "the broker has stopped answering");
	else if (result)
		note_cause(session, what, mosquitto_strerror(result));
	return !result;
}

/* Only this says what was wrong with a certificate. */
static void on_log(struct mosquitto *client, void *session, int level, const char *message)
{
	if (level == MOSQ_LOG_ERR)
		note_cause(session, "", message);
}

static void on_connect(struct mosquitto *client, void *data, int refusal)
{
	struct session *session = data;

	session->connected = !refusal;
	if (refusal)
		note_cause(session, "", mosquitto_connack_string(refusal));
}

static struct message **slot(struct session *session, int index)
{
	return &session->in_flight[(session->oldest + index) % IN_FLIGHT_MAX];
}

static void forget_first(struct session *session)
{
	free(*slot(session, 0));
	session->oldest = (session->oldest + 1) % IN_FLIGHT_MAX;
	session->held--;
}

/* A broker confirms messages of one quality of service in order. */
static void on_publish(struct mosquitto *client, void *data, int id)
{
	struct session *session = data;

	if (session->announcing) {
		session->announcing = false;
	} else if (session->sent) {
		session->sent--;
		forget_first(session);
	}
}

static void full_topic(const struct session *session, const char *topic, char *full, size_t size)
{
	snprintf(full, size, "%s/%s", session->settings.topic, topic);
}

static bool publish(struct session *session, const char *topic, const void *payload, size_t size,
		    bool retain)
{
	char full[2 * SETTING_SIZE];

	full_topic(session, topic, full, sizeof(full));
	return check(session, "", mosquitto_publish(session->client, NULL, full, (int)size, payload,
						    session->settings.qos, retain));
}

/* The file is read for each connection, so a new password needs no reload. */
static bool read_password(struct session *session, char password[SETTING_SIZE])
{
	const char *path = session->settings.password_file;
	const char *mark = "\xef\xbb\xbf";
	FILE *file = fopen(path, "re");

	if (!file) {
		note_cause(session, path, strerror(errno));
		return false;
	}
	if (!fgets(password, SETTING_SIZE, file))
		password[0] = '\0';
	fclose(file);
	if (!strncmp(password, mark, strlen(mark)))
		memmove(password, password + strlen(mark), strlen(password + strlen(mark)) + 1);
	password[strcspn(password, "\r\n")] = '\0';
	return true;
}

static const char *or_null(const char *text)
{
	return *text ? text : NULL;
}

static bool set_login(struct session *session)
{
	const struct broker_settings *settings = &session->settings;
	char password[SETTING_SIZE];
	bool done;

	memcpy(password, settings->password, sizeof(password));
	done = (!*settings->password_file || read_password(session, password)) &&
	       check(session, "username", mosquitto_username_pw_set(session->client,
						or_null(settings->username), or_null(password)));
	explicit_bzero(password, sizeof(password));
	return done;
}

/* Without this, an encrypted key would make OpenSSL ask on the terminal. */
static int no_passphrase(char *buffer, int size, int writing, void *data)
{
	return 0;
}

/* The broker's certificate and its name are always verified. */
static bool set_tls(struct session *session)
{
	const struct broker_settings *settings = &session->settings;

	return !settings->tls ||
	       check(session, "cannot read ca_file, certificate_file or key_file",
		     mosquitto_tls_set(session->client, or_null(settings->ca_file),
				       *settings->ca_file ? NULL : "/etc/ssl/certs",
				       or_null(settings->certificate_file),
				       or_null(settings->key_file), no_passphrase));
}

static bool start_connecting(struct session *session)
{
	const struct broker_settings *settings = &session->settings;
	char online[2 * SETTING_SIZE];

	session->client = mosquitto_new(or_null(settings->client_id), true, session);
	if (!session->client)
		return check(session, "", MOSQ_ERR_ERRNO);
	mosquitto_log_callback_set(session->client, on_log);
	mosquitto_connect_callback_set(session->client, on_connect);
	mosquitto_publish_callback_set(session->client, on_publish);
	full_topic(session, "online", online, sizeof(online));
	return check(session, "topic", mosquitto_will_set(session->client, online, strlen("false"),
							  "false", settings->qos, true)) &&
	       set_login(session) && set_tls(session) &&
	       check(session, "", mosquitto_connect(session->client, settings->host, settings->port,
						    KEEPALIVE_S));
}

static bool exchange(struct session *session)
{
	return check(session, "", mosquitto_loop(session->client, POLL_MS, 1));
}

static bool wait_for_welcome(struct session *session)
{
	int64_t give_up_ns = navtty_now_ns() + KEEPALIVE_S * NS_PER_S;

	while (!session->connected && !mqtt_settings_changed(&session->settings)) {
		if (navtty_now_ns() > give_up_ns)
			note_cause(session, "", "the broker does not answer");
		if (session->cause[0] || !exchange(session))
			return false;
		/* During a TLS handshake the exchange does not wait. */
		poll(NULL, 0, 1);
	}
	return session->connected;
}

/* A message may be confirmed, and freed, inside the call that sends it. */
static bool send_some(struct session *session)
{
	while (session->sent < IN_FLIGHT_MAX) {
		struct message *message = *slot(session, session->sent);

		if (session->sent == session->held) {
			message = mqtt_take();
			if (!message)
				break;
			*slot(session, session->held++) = message;
		}
		session->sent++;
		if (!publish(session, message->topic, message->payload, message->size,
			     message->retain))
			return false;
	}
	return true;
}

static void report_dropped(void)
{
	unsigned long dropped = mqtt_count_dropped();

	if (dropped)
		log_printf(LOG_WARNING, "mqtt: %lu messages were dropped, as too old or too many",
			   dropped);
}

static void serve(struct session *session)
{
	int64_t report_ns = 0, flush_ns;

	log_printf(LOG_INFO, "mqtt: connected to %s port %d", session->settings.host,
		   session->settings.port);
	session->logged_cause[0] = '\0';
	while (session->held && (*slot(session, 0))->expires_ns < navtty_now_ns())
		forget_first(session);
	session->announcing = true;
	if (!publish(session, "online", "true", strlen("true"), true))
		return;
	while (!mqtt_settings_changed(&session->settings)) {
		if (!send_some(session) || !exchange(session))
			return;
		if (navtty_now_ns() > report_ns) {
			report_dropped();
			report_ns = navtty_now_ns() + REPORT_NS;
		}
	}
	flush_ns = navtty_now_ns() + FLUSH_NS;
	while (send_some(session) && session->held && navtty_now_ns() < flush_ns)
		exchange(session);
}

/* The connection ends without a goodbye, so that the broker publishes the will. */
static void run_connection(struct session *session)
{
	session->cause[0] = '\0';
	session->connected = false;
	session->sent = 0;
	if (start_connecting(session) && wait_for_welcome(session))
		serve(session);
	mosquitto_destroy(session->client);
	if (!session->cause[0] || !strcmp(session->cause, session->logged_cause))
		return;
	memcpy(session->logged_cause, session->cause, sizeof(session->cause));
	log_printf(LOG_ERR, "mqtt: %s port %d: %s (still trying)", session->settings.host,
		   session->settings.port, session->cause);
}

void *broker_thread(void *unused)
{
	static struct session session;

	mosquitto_lib_init();
	while (mqtt_get_settings(&session.settings)) {
		int64_t retry_ns = navtty_now_ns() + RETRY_NS;

		if (session.settings.host[0])
			run_connection(&session);
		while (navtty_now_ns() < retry_ns && !mqtt_settings_changed(&session.settings))
			poll(NULL, 0, 5 * POLL_MS);
	}
	while (session.held)
		forget_first(&session);
	mosquitto_lib_cleanup();
	return NULL;
}
