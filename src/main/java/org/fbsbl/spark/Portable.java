package org.fbsbl.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/**
 * A value that travels by Java's serialization even on a cluster set to Kryo, which fails on
 * records.
 */
@DefaultSerializer(JavaSerializer.class)
public record Portable<T>(T value) implements Serializable {}
