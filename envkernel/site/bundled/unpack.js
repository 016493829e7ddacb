// Reads the files that the build has compressed. With xz they are a third smaller than with gzip.

import { XzReadableStream } from "xz-decompress";

/** @param {ReadableStream} stream @returns {ReadableStream} */
export const unpacked = (stream) => new XzReadableStream(stream);
