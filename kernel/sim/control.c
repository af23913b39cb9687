// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The files in debugfs. */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "sim.h"

#define TIME_PREFIX_MAX	20	/* 19 digits and a space */
#define LOG_LINE_MAX	80
#define DRIFT_MAX_PPB	1000000
#define UNIX_MAX_S	7258118400LL	/* 2200 */

/* A setting whose @max is 0 can only be read. */
static const struct {
	const char *name;
	s64 min, max, initial;
} settings[SIM_SETTING_COUNT] = {
	[SIM_PLUGGED]		= { "plugged", 0, 1 },
	[SIM_FIFO_TRIGGER]	= { "fifo_trigger", 1, 256, 8 },
	[SIM_FIFO_SIZE]		= { "fifo_size", 0, 4096 },
	[SIM_USB_TIMER_US]	= { "usb_timer_us", 0, 255000 },
	[SIM_SENSOR_BAUD]	= { "sensor_baud", 0, 4000000 },
	[SIM_PARITY_ERRORS]	= { "parity_errors", 0, S32_MAX },
	[SIM_FRAMING_ERRORS]	= { "framing_errors", 0, S32_MAX },
	[SIM_BREAKS]		= { "breaks", 0, S32_MAX },
	[SIM_OVERRUNS]		= { "overruns", 0, S32_MAX },
	[SIM_DCD]		= { "dcd", 0, 1 },
	[SIM_CTS]		= { "cts", 0, 1, 1 },
	[SIM_PULSE_WIDTH_US]	= { "pulse_width_us", 0, 999000 },
	[SIM_PULSE_INVERTED]	= { "pulse_inverted", 0, 1 },
	[SIM_PULSE_JITTER_NS]	= { "pulse_jitter_ns", 0, 100000000 },
	[SIM_PULSE_SHIFT_US]	= { "pulse_shift_us", -900000, 900000, 300000 },
	[SIM_PULSES_DROPPED]	= { "pulses_dropped", 0, S32_MAX },
	[SIM_PULSES_DOUBLED]	= { "pulses_doubled", 0, S32_MAX },
	[SIM_PULSES_DISPLACED]	= { "pulses_displaced", 0, S32_MAX },
	[SIM_STORM_HZ]		= { "storm_hz", 0, 50000 },
	[SIM_ZDA]		= { "zda", SIM_ZDA_OFF, SIM_ZDA_BEFORE_PULSE },
	[SIM_ZDA_DELAY_US]	= { "zda_delay_us", 0, 5000000, 200000 },
	[SIM_DTR]		= { "dtr" },
	[SIM_RTS]		= { "rts" },
	[SIM_MODEM_CHANGED_NS]	= { "modem_changed_ns" },
	[SIM_RX_PENDING]	= { "rx_pending" },
	[SIM_TX_LOST]		= { "tx_lost" },
};

static struct dentry *root;

static void lock_port(struct sim_port *port)
	__acquires(&port->uart.lock)
{
	mutex_lock(&port->mutex);
	uart_port_lock_irq(&port->uart);
}

static void unlock_port(struct sim_port *port)
	__releases(&port->uart.lock)
{
	uart_port_unlock_irq(&port->uart);
	mutex_unlock(&port->mutex);
}

static int get_setting(void *data, u64 *value)
{
	const struct sim_file *file = data;

	lock_port(file->port);
	*value = file->port->setting[file->setting];
	unlock_port(file->port);
	return 0;
}

static void apply(struct sim_port *port, enum sim_setting setting, s64 value)
{
	s64 now_ns = ktime_get_raw_ns();

	sim_wire_arrive(port, now_ns);
	if (setting == SIM_DCD || setting == SIM_PULSE_INVERTED)
		sim_uart_set_dcd(port, value);
	if (setting == SIM_CTS)
		sim_uart_set_cts(port, value);
	if (setting != SIM_PLUGGED)
		port->setting[setting] = value;
	sim_wire_set_pace(port);
	sim_gnss_plan(port, now_ns);
	sim_arm_timer(port);
}

static int set_setting(void *data, u64 bits)
{
	const struct sim_file *file = data;
	struct sim_port *port = file->port;
	s64 value = bits;
	int error = 0;

	if (!settings[file->setting].max)
		return -EPERM;
	if (value < settings[file->setting].min || value > settings[file->setting].max ||
	    (file->setting == SIM_SENSOR_BAUD && value && value < SIM_BAUD_MIN))
		return -ERANGE;

	mutex_lock(&port->mutex);
	if (file->setting == SIM_PLUGGED)
		error = sim_plug(port, value);
	uart_port_lock_irq(&port->uart);
	apply(port, file->setting, value);
	unlock_port(port);
	return error;
}
DEFINE_DEBUGFS_ATTRIBUTE_SIGNED(setting_fops, get_setting, set_setting, "%lld\n");

static int feed(struct file *file, const u8 *bytes, size_t size, s64 earliest_ns)
{
	struct sim_port *port = file->private_data;
	bool fed;

	for (;;) {
		lock_port(port);
		fed = sim_wire_feed(port, bytes, size, max_t(s64, earliest_ns, ktime_get_raw_ns()));
		sim_arm_timer(port);
		unlock_port(port);
		if (fed)
			return 0;
		if (file->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible(port->room_wait, sim_wire_is_roomy(port)))
			return -ERESTARTSYS;
	}
}

static ssize_t rx_write(struct file *file, const char __user *user, size_t size, loff_t *position)
{
	u8 *bytes;
	int error;

	size = min_t(size_t, size, SIM_FRAME_MAX);
	if (!size)
		return 0;
	bytes = memdup_user(user, size);
	if (IS_ERR(bytes))
		return PTR_ERR(bytes);
	error = feed(file, bytes, size, 0);
	kfree(bytes);
	return error ?: size;
}

static ssize_t rx_at_write(struct file *file, const char __user *user, size_t size,
			   loff_t *position)
{
	char *text, *bytes;
	s64 start_ns;
	int error;

	if (size > TIME_PREFIX_MAX + SIM_FRAME_MAX)
		return -EMSGSIZE;
	text = memdup_user_nul(user, size);
	if (IS_ERR(text))
		return PTR_ERR(text);
	bytes = text;
	strsep(&bytes, " ");
	if (!bytes || bytes == text + size || kstrtos64(text, 10, &start_ns) ||
	    start_ns > SIM_NEVER / 2)
		error = -EINVAL;
	else if (text + size - bytes > SIM_FRAME_MAX)
		error = -EMSGSIZE;
	else
		error = feed(file, bytes, text + size - bytes, start_ns);
	kfree(text);
	return error ?: size;
}

static __poll_t rx_poll(struct file *file, poll_table *table)
{
	struct sim_port *port = file->private_data;

	poll_wait(file, &port->room_wait, table);
	return sim_wire_is_roomy(port) ? EPOLLOUT | EPOLLWRNORM : 0;
}

/* Reads take what there is and never wait, so that cat ends. */
static ssize_t take(struct file *file, char __user *user, size_t size,
		    size_t (*fill)(struct sim_port *port, char *buffer, size_t size))
{
	struct sim_port *port = file->private_data;
	char buffer[512];
	size_t done, part;

	for (done = 0; done < size; done += part) {
		lock_port(port);
		part = fill(port, buffer, min(size - done, sizeof(buffer)));
		unlock_port(port);
		if (!part)
			break;
		if (copy_to_user(user + done, buffer, part))
			return -EFAULT;
	}
	return done;
}

static size_t fill_line(struct sim_log *log, char *buffer, size_t size)
{
	struct sim_burst burst;

	if (size < LOG_LINE_MAX || !kfifo_get(&log->bursts, &burst))
		return 0;
	return scnprintf(buffer, size, "%llu %u %lld %lld\n", burst.offset, burst.size,
			 burst.start_ns, burst.utc_ns);
}

static size_t fill_rx_log(struct sim_port *port, char *buffer, size_t size)
{
	return fill_line(&port->rx.log, buffer, size);
}

static size_t fill_tx_log(struct sim_port *port, char *buffer, size_t size)
{
	return fill_line(&port->tx.log, buffer, size);
}

static size_t fill_tx(struct sim_port *port, char *buffer, size_t size)
{
	return kfifo_out(&port->tx.bytes, buffer, size);
}

static ssize_t rx_log_read(struct file *file, char __user *user, size_t size, loff_t *position)
{
	return size < LOG_LINE_MAX ? -EMSGSIZE : take(file, user, size, fill_rx_log);
}

static ssize_t tx_log_read(struct file *file, char __user *user, size_t size, loff_t *position)
{
	return size < LOG_LINE_MAX ? -EMSGSIZE : take(file, user, size, fill_tx_log);
}

static ssize_t tx_read(struct file *file, char __user *user, size_t size, loff_t *position)
{
	return take(file, user, size, fill_tx);
}

static __poll_t tx_poll(struct file *file, poll_table *table)
{
	struct sim_port *port = file->private_data;

	poll_wait(file, &port->tx_wait, table);
	return kfifo_is_empty(&port->tx.bytes) ? 0 : EPOLLIN | EPOLLRDNORM;
}

#define STREAM(...)	{ .owner = THIS_MODULE, .open = simple_open, __VA_ARGS__ }

static const struct {
	const char *name;
	const struct file_operations fops;
} streams[] = {
	{ "rx", STREAM(.write = rx_write, .poll = rx_poll) },
	{ "rx_at", STREAM(.write = rx_at_write, .poll = rx_poll) },
	{ "rx_log", STREAM(.read = rx_log_read) },
	{ "tx", STREAM(.read = tx_read, .poll = tx_poll) },
	{ "tx_log", STREAM(.read = tx_log_read) },
};

static int get_drift(void *data, u64 *value)
{
	*value = sim_time_get_drift_ppb();
	return 0;
}

static int set_drift(void *data, u64 bits)
{
	s64 drift_ppb = bits;
	struct sim_port **port;

	if (drift_ppb < -DRIFT_MAX_PPB || drift_ppb > DRIFT_MAX_PPB)
		return -ERANGE;
	sim_time_set_drift_ppb(drift_ppb);
	for (port = data; *port; port++) {
		lock_port(*port);
		sim_gnss_plan(*port, ktime_get_raw_ns());
		sim_arm_timer(*port);
		unlock_port(*port);
	}
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE_SIGNED(drift_fops, get_drift, set_drift, "%lld\n");

static int get_utc(void *data, u64 *value)
{
	*value = div_s64(sim_time_utc_ns(ktime_get_raw_ns()), NSEC_PER_SEC);
	return 0;
}

static int set_utc(void *data, u64 unix_s)
{
	if (unix_s > UNIX_MAX_S)
		return -ERANGE;
	sim_time_set_second(unix_s);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(utc_fops, get_utc, set_utc, "%llu\n");

static int now_show(struct seq_file *file, void *data)
{
	s64 now_ns = ktime_get_raw_ns();

	seq_printf(file, "%lld %lld\n", now_ns, sim_time_utc_ns(now_ns));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(now);

void sim_control_init(struct sim_port *port)
{
	unsigned int i;

	for (i = 0; i < SIM_SETTING_COUNT; i++) {
		port->setting[i] = settings[i].initial;
		port->files[i] = (struct sim_file){ port, i };
	}
}

static void create_port(struct sim_port *port)
{
	struct dentry *directory;
	char name[24];
	unsigned int i;

	snprintf(name, sizeof(name), SIM_TTY_NAME "%u", port->uart.line);
	directory = debugfs_create_dir(name, root);
	for (i = 0; i < SIM_SETTING_COUNT; i++)
		debugfs_create_file_unsafe(settings[i].name, settings[i].max ? 0600 : 0400,
					   directory, port->files + i, &setting_fops);
	for (i = 0; i < ARRAY_SIZE(streams); i++)
		debugfs_create_file(streams[i].name, streams[i].fops.write ? 0200 : 0400, directory,
				    port, &streams[i].fops);
}

void sim_control_create(struct sim_port **ports)
{
	root = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_file_unsafe("drift_ppb", 0600, root, ports, &drift_fops);
	debugfs_create_file_unsafe("utc_s", 0600, root, NULL, &utc_fops);
	debugfs_create_file("now", 0400, root, NULL, &now_fops);
	while (*ports)
		create_port(*ports++);
}

void sim_control_remove(void)
{
	debugfs_remove(root);
}
