import type { TestServer } from '../support/server.ts'

/** Files with every property that a copy can lose. It runs in the folder that is to hold them. */
const PLANT = String.raw`
mkdir -p deep/er empty
echo owned > owned && chown 1000:2000 owned && chmod 640 owned
echo program > setuid && chown 33:33 setuid && chmod 6755 setuid
echo tagged > tagged && setfattr -n user.colour -v 0x00ff00 tagged && setfattr -n user.folder -v yes deep
echo shared > acl && setfacl -m u:1234:r acl && setfacl -d -m g:99:rx deep/er
echo twice > one && ln one deep/other
ln -s /etc/hostname absolute && ln -s ../nowhere deep/dangling && chown -h 7:8 absolute
truncate -s 48M sparse && echo middle | dd of=sparse bs=1M seek=20 conv=notrunc status=none
odd=$(printf 'caf\351 \377') && echo latin > "$odd" && mkdir "$odd.d" && ln -s "../$odd" "$odd.d/link"
truncate -s 2M "$odd.d/holes"
echo lines > "$(printf 'two\nlines')" && echo dash > ./-rf && echo quote > 'a"b\c*'
chown 65534:65534 empty && chmod 1770 empty
touch -d '2001-02-03 04:05:06.789012345' owned
`

/** One sorted line for each fact about each file. Folders' times are left out: they record use. */
const DESCRIBE = String.raw`
find . -printf '%p %y %m %U:%G -> %l\n'
find . -type f -printf '%p %s bytes, %n names, changed %T@\n'
find . -type f -size +1M -printf '%p %S\n' | awk '{ $NF = $NF < 0.5 ? "has holes" : "is dense"; print }'
find . -type f -exec sha256sum {} +
find . ! -type l -exec getfattr --dump --match=- --encoding=hex {} + | awk '/^# file/ { f = $0 } /=/ { print f, $0 }'
`

export async function plantAwkwardFiles(server: TestServer, folder: string): Promise<void> {
  await server.namespace.run(['sh', '-ec', `cd "$1"${PLANT}`, 'sh', folder])
}

export async function describeTree(server: TestServer, folder: string): Promise<string[]> {
  const script = `cd "$1" && { ${DESCRIBE} } | cat --show-nonprinting`
  const text = await server.namespace.run(['sh', '-ec', script, 'sh', folder], {
    env: { LC_ALL: 'C' },
  })
  return text.trim().split('\n').sort()
}
