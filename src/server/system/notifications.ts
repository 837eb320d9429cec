import type { DatabaseSync, SQLInputValue } from 'node:sqlite'
import type { Logger } from 'pino'
import { CroftError } from '../../core/error.ts'
import { RateLimit, type Rate } from '../api/rate-limit.ts'
import type { Paths } from '../paths.ts'
import type { StateStore } from '../state/model.ts'
import { t } from './messages.ts'
import { openNotificationDatabase } from './notification-database.ts'
import { MAX_DATA, MAX_MESSAGE, MAX_TITLE } from './notification.ts'
import type { NewNotification, Notification } from './notification.ts'

export const MAX_NOTIFICATIONS = 1000
export const MAX_PER_PACKAGE = 100
export const PACKAGE_RATE: Rate = { burst: 20, interval: 10_000 }

type Report = NewNotification & { packageId: string | null }

type Row = Omit<Notification, 'data' | 'seen'> & { data: string; seen: number }

/** Some notifications, by their ids or as all that are older than one. */
type Selection = { ids: readonly number[] } | { before: number }

interface Parts {
  paths: Pick<Paths, 'notifications'>
  store: StateStore
  log: Logger
}

/** Messages to the owner. Only their unread count and revision are in the state tree. */
export class Notifications {
  readonly #database: DatabaseSync
  readonly #store: StateStore
  readonly #log: Logger
  readonly #rate = new RateLimit(PACKAGE_RATE)

  private constructor({ paths, store, log }: Parts) {
    this.#database = openNotificationDatabase(paths.notifications, log)
    this.#store = store
    this.#log = log
  }

  static open(parts: Parts): Notifications {
    const notifications = new Notifications(parts)
    notifications.#publish()
    return notifications
  }

  /** Posts what a package or a client asked to post. A package that floods is refused. */
  create(report: Report): void {
    const { packageId } = report
    if (packageId !== null) {
      const seconds = this.#rate.wait(packageId)
      if (seconds > 0) {
        const message = t('system.too-many-notifications', { id: packageId, seconds })
        throw new CroftError('RateLimited', message, { info: { retryAfter: seconds } })
      }
      this.#rate.take(packageId)
    }
    this.#insert(report)
  }

  /** Posts the server's own report. That is often of a failure, which this must not add to. */
  notify(report: Report): void {
    try {
      this.#insert(report)
    } catch (err) {
      this.#log.error({ err, title: report.title }, 'could not keep a notification')
    }
  }

  /** Newest first. */
  list({ before, limit }: { before?: number | null; limit: number }): Notification[] {
    const rows = this.#database
      .prepare('SELECT * FROM notifications WHERE id < ? ORDER BY id DESC LIMIT ?')
      .all(before ?? Number.MAX_SAFE_INTEGER, limit) as Row[]
    return rows.map((row) => ({ ...row, data: JSON.parse(row.data) as unknown, seen: !!row.seen }))
  }

  remove(selection: Selection): void {
    this.#change('DELETE FROM notifications', selection)
  }

  mark(selection: Selection, seen: boolean): void {
    this.#change(`UPDATE notifications SET seen = ${seen ? '1' : '0'}`, selection)
  }

  close(): void {
    if (this.#database.isOpen) this.#database.close()
  }

  #insert({ packageId, level, title, message, data }: Report): void {
    this.#run(
      `INSERT INTO notifications (packageId, createdAt, code, level, title, message, data)
       VALUES (?, ?, ?, ?, ?, ?, ?)`,
      packageId,
      new Date().toISOString(),
      data ? 2 : 0,
      level,
      title.slice(0, MAX_TITLE),
      message.slice(0, MAX_MESSAGE),
      JSON.stringify(data ? data.slice(0, MAX_DATA) : null),
    )
    // A talkative package pushes out its own notifications, and nobody else's.
    this.#keepNewest(MAX_PER_PACKAGE, 'packageId = ?', packageId)
    this.#keepNewest(MAX_NOTIFICATIONS, 'TRUE')
    this.#publish()
  }

  #keepNewest(count: number, where: string, ...values: SQLInputValue[]): void {
    const older = `SELECT id FROM notifications WHERE ${where} ORDER BY id DESC LIMIT -1 OFFSET ?`
    this.#run(`DELETE FROM notifications WHERE id IN (${older})`, ...values, count)
  }

  #change(statement: string, selection: Selection): void {
    if ('before' in selection) {
      this.#run(`${statement} WHERE id < ?`, selection.before)
    } else {
      const ids = JSON.stringify(selection.ids)
      this.#run(`${statement} WHERE id IN (SELECT value FROM json_each(?))`, ids)
    }
    this.#publish()
  }

  #run(sql: string, ...values: SQLInputValue[]): void {
    try {
      this.#database.prepare(sql).run(...values)
    } catch (error) {
      throw CroftError.from(error, 'Database')
    }
  }

  #publish(): void {
    const row = this.#database
      .prepare('SELECT count(*) AS n FROM notifications WHERE NOT seen')
      .get()
    this.#store
      .update(({ public: { serverInfo } }) => {
        serverInfo.unreadNotificationCount = Number(row?.['n'])
        serverInfo.notificationRevision++
      })
      .catch((err: unknown) => this.#log.warn({ err }, 'could not count unread notifications'))
  }
}
