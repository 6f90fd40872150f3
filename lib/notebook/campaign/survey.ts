// A campaign looks through its folder once, and tells each worker what it found.
import { type Dating, dating, rememberDating } from "../../datasets/dating.ts";
import { type DataFile, type FolderScan, onDisk } from "../../datasets/files.ts";
import { locate, rememberFolders, scan } from "../../datasets/resolve.ts";
import { Time } from "../../time/mod.ts";

interface SurveyedFile extends Pick<DataFile, "name" | "format" | "origin">, Dating {
  /** Its path, or the bytes of one that came out of an archive or a join. */
  source: string | Uint8Array;
}

/** A folder's files and their dates, in a form that a message can carry. */
export interface Survey extends Omit<FolderScan, "files"> {
  folder: string;
  files: SurveyedFile[];
}

export function surveyOf(data: string): Survey {
  const folder = locate(data), { files, ...notes } = scan(folder, data);
  const surveyed = (file: DataFile): SurveyedFile => {
    const { name, format, origin, path } = file;
    return { name, format, origin, source: path ?? file.bytes(), ...dating(file) };
  };
  return { ...notes, folder, files: files.map(surveyed) };
}

/** From now on, this thread takes the survey's word for what the folder holds. */
export function adoptSurvey({ folder, files: surveyed, ...notes }: Survey): void {
  const files = surveyed.map(({ source, day, almanac, ...named }) => {
    const file = {
      ...named,
      ...typeof source === "string" ? onDisk(source) : { bytes: () => source },
    };
    // A message keeps a time's fields, but not its class.
    rememberDating(file, { day: day && new Time(day.seconds, day.fraction), almanac });
    return file;
  });
  rememberFolders([[folder, { ...notes, files }]]);
}
