/** @module One request's hold on its dialog: finding it, and saving what the request changed. */

import { fail } from '../../core/error.js';
import { Result } from '../../core/result.js';
import { StationControl } from '../options.js';
import { orUnavailable } from '../refusal.js';
import type { Body } from '../request/body.js';
import type { Request } from '../request/request.js';
import type { Service, Site } from '../site.js';
import { dialogCookie, MENTION, offeredIds } from './carriers.js';
import { newDialogId, OpenDialog } from './dialog.js';
import { MemoryStore } from './memory-store.js';
import { type DialogRecord, PERMANENT, readRecord, recordKey, writeRecord, writeValues } from './record.js';

/** Enough of a segment's end to find a mention that the next one completes. */
const OVERLAP = 32;

/** The last save of each dialog that is being saved. */
const saves = new Map<string, Promise<void>>();

/** Runs the saves of one dialog one after another, since each reads before it writes. */
async function inTurn(key: string, save: () => Promise<void>): Promise<void> {
  const turn = saves.get(key)?.then(save, save) ?? save();
  saves.set(key, turn);
  try {
    await turn;
  } finally {
    if (saves.get(key) === turn) saves.delete(key);
  }
}

/**
 * The mount path keeps an id from one mount from logging on at another. A permanent dialog goes without it, because a
 * client can vary a mount path, and such a dialog is never forgotten.
 */
function keyOf({ service, directory }: Request, id: string): string {
  return recordKey(id === PERMANENT ? service.prefix : directory, id);
}

async function load({ store }: Site, request: Request, id: string): Promise<DialogRecord | undefined> {
  const stored = await store.get(keyOf(request, id));
  return stored === undefined || stored === null ? undefined : readRecord(stored);
}

export class Station {
  dialog: OpenDialog;
  /** The user who opened the dialog, on a service that checks users. */
  owner: string | undefined;
  private readonly service: Service;
  private isMentioned = false;
  private recentContent = '';

  private constructor(
    private readonly site: Site,
    private readonly request: Request,
    /** The dialog as this request last read or wrote it. */
    private saved: DialogRecord | undefined,
    /** The id that the client has. */
    private readonly knownId = saved?.id,
  ) {
    this.service = request.service;
    this.owner = saved?.owner;
    const values = new Map<string, unknown>();
    for (const [name, json] of saved?.values ?? []) values.set(name, JSON.parse(json));
    this.dialog = new OpenDialog(saved?.id ?? newDialogId(), saved === undefined, values);
  }

  /** An id that is unknown or has expired starts a new dialog, never one with that id. */
  static async open(site: Site, request: Request, body: Body): Promise<Station> {
    const { service } = request;
    for (const id of offeredIds(request, body)) {
      const record = await orUnavailable(service.programId, () => load(site, request, id));
      if (record === undefined || (record.expires ?? Infinity) <= Date.now()) continue;
      if (site.store instanceof MemoryStore) site.store.noteVisit(keyOf(request, id));
      return new Station(site, request, record);
    }
    return new Station(site, request, undefined);
  }

  /** Another user's dialog is left as it is, and this user gets a new one. */
  claimFor(usercode: string): void {
    if (this.service.stationControl === StationControl.Permanent || this.owner === usercode) return;
    this.owner = usercode;
    this.saved = undefined;
    this.dialog = new OpenDialog(newDialogId(), true, new Map());
  }

  /** Looks in the response for the hidden field or link that keeps the dialog open. */
  watch(content: Buffer, location = ''): void {
    if (this.service.stationControl !== StationControl.Hidden || this.isMentioned) return;
    const text = this.recentContent + content.toString('latin1');
    this.isMentioned = MENTION.test(text) || MENTION.test(location);
    this.recentContent = text.slice(-OVERLAP);
  }

  /** The Set-Cookie value that the response needs. */
  cookie(): string | undefined {
    const id = this.dialog.isClosed ? undefined : this.dialog.id;
    const needed = this.service.stationControl === StationControl.Cookie && id !== this.knownId;
    return needed ? dialogCookie(this.site, this.request, id) : undefined;
  }

  async save(isLast: boolean): Promise<void> {
    const { stationControl, programId } = this.service;
    this.dialog.isAnnounced = true;
    if (stationControl === StationControl.None) return;
    if (isLast && stationControl === StationControl.Hidden && !this.isMentioned) this.dialog.close();
    const values = this.dialog.isClosed ? undefined : writeValues(this.dialog.values);
    // No other request knows the id of a dialog that has never been saved.
    if (this.saved === undefined && stationControl !== StationControl.Permanent) {
      if (values !== undefined) await orUnavailable(programId, () => this.write(values, values));
    } else {
      const id = this.storedId(this.saved?.id ?? this.dialog.id);
      await orUnavailable(programId, () => inTurn(keyOf(this.request, id), () => this.update(id, values)));
    }
  }

  /** Drops the request's changes. An error response has no hidden field, and so closes such a dialog. */
  async abandon(): Promise<void> {
    if (this.service.stationControl === StationControl.Hidden) this.dialog.close();
    if (this.dialog.isClosed) await this.save(true).catch((error: Error) => this.site.report(error.cause));
  }

  private storedId(id: string): string {
    return this.service.stationControl === StationControl.Permanent ? PERMANENT : id;
  }

  /** Applies this request's changes to what is stored now, which other requests may have changed meanwhile. */
  private async update(id: string, values: Map<string, string> | undefined): Promise<void> {
    if (values !== undefined) {
      const current = await load(this.site, this.request, id);
      // A dialog that another request has closed stays closed.
      if (current === undefined && this.saved !== undefined) return;
      const merged = new Map(current?.values);
      for (const name of this.saved?.values.keys() ?? []) if (!values.has(name)) merged.delete(name);
      for (const [name, json] of values) if (json !== this.saved?.values.get(name)) merged.set(name, json);
      await this.write(values, merged);
      if (id === this.storedId(this.dialog.id)) return;
    }
    await this.site.store.delete(keyOf(this.request, id));
  }

  private async write(own: Map<string, string>, values: Map<string, string>): Promise<void> {
    const { lifetime } = this.service;
    const { id } = this.dialog;
    const record = writeRecord({ id, owner: this.owner, expires: lifetime && Date.now() + lifetime, values });
    const result = await this.site.store.set(keyOf(this.request, this.storedId(id)), record, lifetime);
    if (result === false) fail(Result.ServiceUnavailable, 'the store did not take the dialog');
    this.saved = { id, values: own };
  }
}
