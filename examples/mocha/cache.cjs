/** Remembers what a slow lookup answered. */
class Cache {
  #answers = new Map();

  constructor(lookUp) {
    this.lookUp = lookUp;
  }

  get(key, callback) {
    if (this.#answers.has(key)) return process.nextTick(callback, null, this.#answers.get(key));
    this.lookUp(key, (error, answer) => {
      if (!error) this.#answers.set(key, answer);
      callback(error, answer);
    });
  }
}

module.exports = { Cache };
