// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The bounded queue in front of the MQTT broker. When it is full, the oldest messages go. */
#include <string.h>

#include "broker.h"

/* The lock guards all the rest, and lends the loop's priority to whoever holds it. */
static struct {
	pthread_mutex_t lock;
	struct broker_settings settings;
	bool stopping;
	struct message *first;
	struct message *last;
	size_t size;
	unsigned long dropped;
} queue;

/* These belong to the engine's thread. */
static pthread_t thread;
static bool started;
static size_t size_limit;
static int64_t age_limit_ns;

static struct message *remove_first(void)
{
	struct message *message = queue.first;

	if (message) {
		queue.first = message->next;
		queue.size -= sizeof(*message) + message->size;
	}
	return message;
}

static void drop_first(void)
{
	free(remove_first());
	queue.dropped++;
}

void mqtt_publish(void *data, const char *topic, const void *bytes, size_t size, bool retain)
{
	struct message *message = started ? malloc(sizeof(*message) + size) : NULL;

	if (!message)
		return;
	*message = (struct message){
		.expires_ns = navtty_now_ns() + age_limit_ns, .size = size, .retain = retain,
	};
	snprintf(message->topic, sizeof(message->topic), "%s", topic);
	memcpy(message->payload, bytes, size);

	pthread_mutex_lock(&queue.lock);
	queue.size += sizeof(*message) + size;
	while (queue.first && queue.size > size_limit)
		drop_first();
	*(queue.first ? &queue.last->next : &queue.first) = message;
	queue.last = message;
	pthread_mutex_unlock(&queue.lock);
}

struct message *mqtt_take(void)
{
	int64_t now_ns = navtty_now_ns();
	struct message *message;

	for (;;) {
		bool fresh;

		pthread_mutex_lock(&queue.lock);
		message = remove_first();
		fresh = !message || message->expires_ns >= now_ns;
		queue.dropped += !fresh;
		pthread_mutex_unlock(&queue.lock);
		if (fresh)
			return message;
		free(message);
	}
}

unsigned long mqtt_count_dropped(void)
{
	unsigned long dropped;

	pthread_mutex_lock(&queue.lock);
	dropped = queue.dropped;
	queue.dropped = 0;
	pthread_mutex_unlock(&queue.lock);
	return dropped;
}

bool mqtt_get_settings(struct broker_settings *settings)
{
	bool stopping;

	pthread_mutex_lock(&queue.lock);
	*settings = queue.settings;
	stopping = queue.stopping;
	pthread_mutex_unlock(&queue.lock);
	return !stopping;
}

bool mqtt_settings_changed(const struct broker_settings *in_use)
{
	struct broker_settings settings;

	return !mqtt_get_settings(&settings) || memcmp(&settings, in_use, sizeof(settings)) != 0;
}

static double number(const struct navtty_config *config, const char *key)
{
	double value = 0;

	navtty_config_get_number(config, "mqtt", key, &value);
	return value;
}

static void read_settings(struct broker_settings *settings, const struct navtty_config *config)
{
	const struct {
		const char *key;
		char *text;
	} texts[] = {
		{ "host", settings->host }, { "topic", settings->topic },
		{ "client_id", settings->client_id }, { "username", settings->username },
		{ "password", settings->password }, { "password_file", settings->password_file },
		{ "ca_file", settings->ca_file }, { "key_file", settings->key_file },
		{ "certificate_file", settings->certificate_file },
	};

	memset(settings, 0, sizeof(*settings));
	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		snprintf(texts[i].text, SETTING_SIZE, "%s",
			 navtty_config_get_text(config, "mqtt", texts[i].key) ?: "");
	settings->port = (int)number(config, "port");
	settings->tls = (int)number(config, "tls");
	settings->qos = (int)number(config, "qos");
}

static void start_thread(void)
{
	pthread_mutexattr_t attributes;
	int error;

	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
	if (pthread_mutex_init(&queue.lock, &attributes))
		pthread_mutex_init(&queue.lock, NULL);
	pthread_mutexattr_destroy(&attributes);
	error = pthread_create(&thread, NULL, broker_thread, NULL);
	if (error)
		log_printf(LOG_ERR, "mqtt: cannot start a thread: %s", strerror(error));
	started = !error;
}

void mqtt_configure(const struct navtty_config *config)
{
	if (!started && navtty_config_get_text(config, "mqtt", "host"))
		start_thread();
	if (!started)
		return;
	size_limit = (size_t)number(config, "buffer_kib") * 1024;
	age_limit_ns = (int64_t)(number(config, "max_age_s") * NS_PER_S);
	pthread_mutex_lock(&queue.lock);
	read_settings(&queue.settings, config);
	pthread_mutex_unlock(&queue.lock);
}

void mqtt_stop(void)
{
	if (!started)
		return;
	pthread_mutex_lock(&queue.lock);
	queue.stopping = true;
	pthread_mutex_unlock(&queue.lock);
	join_briefly(thread);
}
