/** For all the files of one package that wait for their action or are in use by it. */
export const UPLOAD_LIMITS = { files: 16, mebibytes: 256, minutes: 15 }

export function fitUploadLimits(files: readonly { size: number }[]): boolean {
  const bytes = files.reduce((sum, { size }) => sum + size, 0)
  return files.length <= UPLOAD_LIMITS.files && bytes <= UPLOAD_LIMITS.mebibytes * 1024 * 1024
}
