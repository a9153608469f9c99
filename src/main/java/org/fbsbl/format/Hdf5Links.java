package org.fbsbl.format;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Lists an HDF5 group without opening its members, where jHDF fails if any one is odd. */
final class Hdf5Links {
  private static final int SOFT_LINK = 2;

  private Hdf5Links() {}

  static boolean isGroup(Hdf5Header header) {
    return header.has(SymbolTableMessage.MESSAGE_TYPE) || header.has(LinkInfoMessage.MESSAGE_TYPE);
  }

  /** Each member's address by its name; a soft or external link has none. */
  static Map<String, OptionalLong> of(Hdf5Header group) throws FormatException {
    if (group.has(SymbolTableMessage.MESSAGE_TYPE)) {
      return ofSymbolTable(group);
    }
    Map<String, OptionalLong> members = new LinkedHashMap<>();
    for (ByteBuffer body : links(group)) {
      LinkMessage link = LinkMessage.fromBuffer(body, group.storage().getSuperblock());
      members.put(
          link.getLinkName(),
          link.getLinkType() == LinkMessage.LinkType.HARD
              ? OptionalLong.of(link.getHardLinkAddress())
              : OptionalLong.empty());
    }
    return members;
  }

  private static List<ByteBuffer> links(Hdf5Header group) throws FormatException {
    LinkInfoMessage info = group.get(LinkInfoMessage.MESSAGE_TYPE, LinkInfoMessage.class);
    if (info.getBTreeNameIndexAddress() == Constants.UNDEFINED_ADDRESS) {
      return group.bodies(LinkMessage.MESSAGE_TYPE);
    }
    FractalHeap heap = new FractalHeap(group.storage(), info.getFractalHeapAddress());
    return new BTreeV2<LinkNameForIndexedGroupRecord>(
            group.storage(), info.getBTreeNameIndexAddress())
        .getRecords().stream().map(record -> heap.getId(record.getId())).toList();
  }

  private static Map<String, OptionalLong> ofSymbolTable(Hdf5Header group) throws FormatException {
    HdfBackingStorage storage = group.storage();
    SymbolTableMessage table = group.get(SymbolTableMessage.MESSAGE_TYPE, SymbolTableMessage.class);
    ByteBuffer names = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
    Map<String, OptionalLong> members = new LinkedHashMap<>();
    for (long node :
        BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
      for (SymbolTableEntry entry :
          new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
        members.put(
            Utils.readUntilNull(names.position(entry.getLinkNameOffset())),
            entry.getCacheType() == SOFT_LINK
                ? OptionalLong.empty()
                : OptionalLong.of(entry.getObjectHeaderAddress()));
      }
    }
    return members;
  }
}
