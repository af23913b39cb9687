// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "compat.h"
#include "device.h"
#include "port.h"

/* A write of up to this size goes to the driver in one piece, if it has the room. */
#define WRITE_CHUNK_SIZE	2048

struct reader {
	struct nt_port *port;
	struct mutex lock;	/* one read() at a time moves the cursor */
	struct nt_cursor cursor;
};

static struct class *device_class;
static int major;

static bool is_nonblocking(const struct file *file)
{
	return file->f_flags & O_NONBLOCK;
}

/* A port's last records are in the ring before it counts as detached. */
static bool is_detached(struct nt_port *port)
{
	/* Pairs with the release in the discipline's close(). */
	return smp_load_acquire(&port->detached);
}

static int device_open(struct inode *inode, struct file *file)
{
	struct nt_port *port = nt_port_get(iminor(inode));
	struct reader *reader;

	if (!port)
		return -ENODEV;
	reader = kzalloc(sizeof(*reader), GFP_KERNEL_ACCOUNT);
	if (!reader) {
		nt_port_put(port);
		return -ENOMEM;
	}

	reader->port = port;
	mutex_init(&reader->lock);
	nt_ring_seek_head(&port->ring, &reader->cursor);
	atomic_inc(&port->readers);
	file->private_data = reader;
	return stream_open(inode, file);
}

static int device_release(struct inode *inode, struct file *file)
{
	struct reader *reader = file->private_data;

	atomic_dec(&reader->port->readers);
	nt_port_put(reader->port);
	kfree(reader);
	return 0;
}

static ssize_t device_read(struct kiocb *iocb, struct iov_iter *to)
{
	struct reader *reader = iocb->ki_filp->private_data;
	struct nt_port *port = reader->port;

	if (!iov_iter_count(to))
		return 0;
	for (;;) {
		bool ended = is_detached(port);
		ssize_t size;

		if (mutex_lock_interruptible(&reader->lock))
			return -ERESTARTSYS;
		size = nt_port_read(port, &reader->cursor, to);
		mutex_unlock(&reader->lock);
		if (size || ended)
			return size;

		if (is_nonblocking(iocb->ki_filp))
			return -EAGAIN;
		if (wait_event_interruptible(port->read_wait, is_detached(port) ||
					     nt_ring_is_readable(&port->ring, &reader->cursor)))
			return -ERESTARTSYS;
	}
}

static ssize_t transmit(struct nt_port *port, const u8 *bytes, size_t size)
{
	ssize_t sent = -EIO;

	mutex_lock(&port->tx_lock);
	if (!port->detached && port->tty->ops->write) {
		/* Some drivers clear it. */
		set_bit(TTY_DO_WRITE_WAKEUP, &port->tty->flags);
		sent = port->tty->ops->write(port->tty, bytes, size);
	}
	mutex_unlock(&port->tx_lock);
	if (sent > 0)
		nt_port_count(port, TX_BYTES, sent);
	return sent;
}

/* Send at least one byte, or fail. */
static ssize_t transmit_some(struct nt_port *port, const u8 *bytes, size_t size, bool nonblocking)
{
	DEFINE_WAIT_FUNC(wait, woken_wake_function);
	ssize_t sent;

	add_wait_queue(&port->write_wait, &wait);
	while (!(sent = transmit(port, bytes, size)) && !nonblocking && !signal_pending(current))
		wait_woken(&wait, TASK_INTERRUPTIBLE, MAX_SCHEDULE_TIMEOUT);
	remove_wait_queue(&port->write_wait, &wait);

	if (sent)
		return sent;
	return nonblocking ? -EAGAIN : -ERESTARTSYS;
}

static ssize_t device_write(struct file *file, const char __user *from, size_t size, loff_t *offset)
{
	struct reader *reader = file->private_data;
	ssize_t sent = 0;
	size_t done = 0;

	while (done < size && sent >= 0) {
		size_t chunk_size = min_t(size_t, size - done, WRITE_CHUNK_SIZE);
		u8 *chunk = memdup_user(from + done, chunk_size);

		if (IS_ERR(chunk))
			return done ?: PTR_ERR(chunk);
		sent = transmit_some(reader->port, chunk, chunk_size, is_nonblocking(file));
		kfree(chunk);
		if (sent > 0)
			done += sent;
		cond_resched();
	}
	return done ?: sent;
}

static bool has_write_room(struct nt_port *port)
{
	bool room;

	mutex_lock(&port->tx_lock);
	room = !port->detached && tty_write_room(port->tty);
	mutex_unlock(&port->tx_lock);
	return room;
}

static __poll_t device_poll(struct file *file, poll_table *table)
{
	struct reader *reader = file->private_data;
	struct nt_port *port = reader->port;
	__poll_t events = 0;

	poll_wait(file, &port->read_wait, table);
	if (file->f_mode & FMODE_WRITE)
		poll_wait(file, &port->write_wait, table);

	if (is_detached(port))
		events |= EPOLLHUP | EPOLLIN | EPOLLRDNORM;
	if (nt_ring_is_readable(&port->ring, &reader->cursor))
		events |= EPOLLIN | EPOLLRDNORM;
	if (file->f_mode & FMODE_WRITE && poll_requested_events(table) & (EPOLLOUT | EPOLLWRNORM) &&
	    has_write_room(port))
		events |= EPOLLOUT | EPOLLWRNORM;
	return events;
}

static long device_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct reader *reader = file->private_data;

	if (command != NAVTTY_IOC_GET_PORT)
		return -ENOTTY;
	/* The number may be another port's by now. */
	if (is_detached(reader->port))
		return -ENODEV;
	return put_user(reader->port->number, (u32 __user *)argument);
}

static const struct file_operations device_operations = {
	.owner = THIS_MODULE,
	.open = device_open,
	.release = device_release,
	.read_iter = device_read,
	.write = device_write,
	.poll = device_poll,
	.unlocked_ioctl = device_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

/* For udev rules that give stable names */
static ssize_t tty_show(struct device *device, struct device_attribute *attribute, char *text)
{
	struct nt_port *port = dev_get_drvdata(device);

	return sysfs_emit(text, "%s\n", port->tty_name);
}
static DEVICE_ATTR_RO(tty);

static struct attribute *port_attrs[] = { &dev_attr_tty.attr, NULL };
ATTRIBUTE_GROUPS(port);

/* The tty is not the parent, since on an unplug its device goes first. */
int nt_device_add(struct nt_port *port)
{
	return PTR_ERR_OR_ZERO(device_create_with_groups(device_class, NULL,
							 MKDEV(major, port->number), port,
							 port_groups, "navtty%u", port->number));
}

void nt_device_remove(struct nt_port *port)
{
	device_destroy(device_class, MKDEV(major, port->number));
}

int nt_device_init(void)
{
	major = __register_chrdev(0, 0, NT_PORTS_MAX, KBUILD_MODNAME, &device_operations);
	if (major < 0)
		return major;

	device_class = nt_class_create(KBUILD_MODNAME);
	if (IS_ERR(device_class))
		__unregister_chrdev(major, 0, NT_PORTS_MAX, KBUILD_MODNAME);
	return PTR_ERR_OR_ZERO(device_class);
}

void nt_device_exit(void)
{
	class_destroy(device_class);
	__unregister_chrdev(major, 0, NT_PORTS_MAX, KBUILD_MODNAME);
}
