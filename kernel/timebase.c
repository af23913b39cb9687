// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/ktime.h>

#include "netlink.h"
#include "port.h"
#include "timebase.h"

#define TICK	nsecs_to_jiffies(NT_CLOCK_UPDATE_NS / 2)

struct change {
	struct nt_clock_settings settings;
	struct navtty_clock_status status;
};

struct instant {
	s64 raw_ns;
	s64 host_offset_ns;
};

static void report_changes(struct work_struct *work);
static void tick(struct work_struct *work);

static DECLARE_WORK(report_work, report_changes);
static DECLARE_DELAYED_WORK(tick_work, tick);

static DEFINE_SPINLOCK(clock_lock);	/* for the four below */
static DEFINE_KFIFO(changes, struct change, 16);
static struct nt_clock clock;
static ktime_t time_asleep;
static bool running;

static struct instant read_clocks(void)
{
	struct system_time_snapshot snapshot;

	ktime_get_snapshot(&snapshot);
	return (struct instant){ snapshot.raw, snapshot.real - snapshot.raw };
}

static void update(bool restarted)
{
	struct instant now = read_clocks();
	struct change change = { .settings = clock.settings };

	lockdep_assert_held(&clock_lock);

	if (!(nt_clock_update(&clock, now.raw_ns, now.host_offset_ns) || restarted) || !running)
		return;
	nt_clock_get_status(&clock, now.raw_ns, now.host_offset_ns, &change.status);
	/* The newest state is the one that must not be lost. */
	if (kfifo_is_full(&changes))
		kfifo_skip(&changes);
	kfifo_put(&changes, change);
	schedule_work(&report_work);
}

static ktime_t read_time_asleep(void)
{
	return ktime_mono_to_any(0, TK_OFFS_BOOT);
}

/* A notifier would hear of a resume only after the first interrupts had been dated. */
static unsigned long lock_clock(void)
	__acquires(&clock_lock)
{
	unsigned long flags;
	ktime_t asleep;

	spin_lock_irqsave(&clock_lock, flags);
	asleep = read_time_asleep();
	if (unlikely(asleep != time_asleep)) {
		time_asleep = asleep;
		nt_clock_resume(&clock);
		update(true);
	}
	return flags;
}

static void record_on_all_ports(const struct navtty_clock_status *status)
{
	unsigned long number;
	struct nt_port *port;

	for (number = 0; (port = nt_port_get_next(&number)); number++) {
		mutex_lock(&port->lock);
		nt_port_add_event(port, NAVTTY_RECORD_CLOCK, status->stamp_ns, status,
				  sizeof(*status));
		nt_port_announce(port);
		mutex_unlock(&port->lock);
		nt_port_put(port);
	}
}

static void report_changes(struct work_struct *work)
{
	struct change change;

	while (kfifo_out_spinlocked(&changes, &change, 1, &clock_lock)) {
		record_on_all_ports(&change.status);
		nt_netlink_notify_clock(&change.settings, &change.status);
	}
}

static void tick(struct work_struct *work)
{
	unsigned long flags = lock_clock();

	update(false);
	spin_unlock_irqrestore(&clock_lock, flags);
	schedule_delayed_work(&tick_work, TICK);
}

void nt_timebase_add_edge(u16 port, enum navtty_edge edge, s64 stamp_ns, u32 poll_ns)
{
	unsigned long flags = lock_clock();

	nt_clock_add_edge(&clock, port, edge, stamp_ns, poll_ns);
	update(false);
	spin_unlock_irqrestore(&clock_lock, flags);
}

void nt_timebase_add_sentence(const struct navtty_record_header *header,
			      const struct nt_sample *sample, u32 load_percent)
{
	unsigned long flags = lock_clock();

	nt_clock_add_sentence(&clock, header, sample, load_percent);
	update(false);
	spin_unlock_irqrestore(&clock_lock, flags);
}

void nt_timebase_to_header(struct navtty_record_header *header)
{
	unsigned long flags = lock_clock();
	struct instant now = read_clocks();

	nt_clock_to_header(&clock, now.host_offset_ns, header);
	spin_unlock_irqrestore(&clock_lock, flags);
}

void nt_timebase_configure(const struct nt_clock_settings *settings)
{
	unsigned long flags = lock_clock();

	if (nt_clock_configure(&clock, settings))
		update(true);
	spin_unlock_irqrestore(&clock_lock, flags);
}

void nt_timebase_get(struct nt_clock_settings *settings, struct navtty_clock_status *status)
{
	unsigned long flags = lock_clock();
	struct instant now = read_clocks();

	*settings = clock.settings;
	nt_clock_get_status(&clock, now.raw_ns, now.host_offset_ns, status);
	spin_unlock_irqrestore(&clock_lock, flags);
}

void nt_timebase_init(void)
{
	spin_lock_irq(&clock_lock);
	time_asleep = read_time_asleep();
	nt_clock_init(&clock);
	update(false);
	spin_unlock_irq(&clock_lock);
}

void nt_timebase_start(void)
{
	spin_lock_irq(&clock_lock);
	running = true;
	spin_unlock_irq(&clock_lock);
	schedule_delayed_work(&tick_work, TICK);
}

void nt_timebase_stop(void)
{
	spin_lock_irq(&clock_lock);
	running = false;
	spin_unlock_irq(&clock_lock);
	cancel_delayed_work_sync(&tick_work);
	cancel_work_sync(&report_work);
}
