/** Saves a description with its files as one change, joined with what others have saved meanwhile. */
import { json } from "./api.js";
import { Dilemma } from "./form.js";

/** @import { Field } from "schemas/field" */
/** @import { Merge } from "schemas/merge" */
/** @typedef {Record<string, File>} Files by the names of their parts, such as `layers/yield` */

const MOST_ATTEMPTS = 5;

/** One user's changes to one field, from the moment at which it was shown to them. */
export class Editor {
  /** Whose version to take, in just the conflicts that were shown. @type {{conflicts: string, prefer: string} | undefined} */
  #choice;

  /** The files that the user has said are this field's, wherever they lie. @type {File[]} */
  #vouchedFor = [];

  /** @param {Field | undefined} field none if it is still to be made @param {Record<string, string>} uploads as its status has them */
  constructor(field, uploads = {}) {
    this.field = field;
    this.uploads = uploads;
  }

  /**
   * Throws a Dilemma where the user has to choose, and heeds the choice at the next call. A new
   * field whose id is taken is refused with 412.
   * @param {Field} edited
   * @param {Files} files
   * @returns {Promise<string>} the revision of the stored description
   */
  async save(edited, files = {}) {
    for (let attempt = 1; ; attempt++) {
      const merge = this.field
        ? await this.#merge(edited, files)
        : { description: edited, files: Object.keys(files), etag: undefined };
      try {
        const sent = Object.fromEntries(merge.files.map((part) => [part, files[part]]));
        const receipt = await this.#send(edited.id, merge.description, sent, merge.etag);
        this.field = edited;
        for (const part of merge.files)
          this.uploads = { ...this.uploads, [`${part}/file`]: receipt.files[part].revision };
        this.#choice = undefined;
        return receipt.revision;
      } catch (/** @type {any} */ error) {
        if (error.status !== 412 || !this.field || attempt === MOST_ATTEMPTS) throw error;
      }
    }
  }

  /** @param {Field} description @param {Files} files */
  async #merge(description, files) {
    /** @type {Merge} */
    const merge = await json(`fields/${description.id}/merge`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({
        base: { description: this.field, uploads: this.uploads },
        description,
        files: Object.fromEntries(Object.keys(files).map((part) => [part, ""])),
        prefer: this.#choice?.prefer,
      }),
    });
    const conflicts = merge.conflicts.join();
    if (!conflicts || conflicts === this.#choice?.conflicts) return merge;
    throw new Dilemma(
      [
        "nothing is saved yet, because this field was changed while you were editing it",
        ...merge.conflicts,
        "whichever you choose, all other changes of both of you are kept",
      ],
      {
        "Use my version": () => (this.#choice = { conflicts, prefer: "mine" }),
        "Keep their version": () => (this.#choice = { conflicts, prefer: "theirs" }),
      },
    );
  }

  /** The browser streams each file from the disk. @param {string} id @param {unknown} description @param {Files} files @param {string | undefined} etag */
  async #send(id, description, files, etag) {
    const body = new FormData();
    body.set("description", new Blob([JSON.stringify(description)]), "field.json");
    Object.entries(files).forEach(([part, file]) => body.set(part, file));
    const all = Object.values(files);
    const insists = all.length > 0 && all.every((file) => this.#vouchedFor.includes(file));
    try {
      return await json(`fields/${id}/changes${insists ? "?elsewhere=true" : ""}`, {
        method: "POST",
        headers: etag ? { "If-Match": etag } : { "If-None-Match": "*" },
        body,
      });
    } catch (/** @type {any} */ error) {
      if (error.status !== 409 || insists) throw error;
      // The last clause tells scripts how to insist.
      throw new Dilemma([error.message.replace(/; [^;]*$/, ""), "nothing is saved yet"], {
        "It is this field's: use it anyway": () => (this.#vouchedFor = all),
      });
    }
  }
}
